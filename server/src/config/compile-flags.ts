import type { FileSystem } from '../core/files/file-system';
import { dirname } from '../core/files/paths';
import { readText, stringsOf, type Warn } from './reading';
import { familyOf } from './toolchain';
import { type Command, UnitFactory } from './unit-factory';

/** `compile_flags.txt` has one argument on each line, for every source. */
export function readCompileFlags(fileSystem: FileSystem, path: string, warn: Warn): Command {
  const lines = stringsOf(readText(fileSystem, path, warn).split(/[\r\n]/));
  // People also write `-I include` on one line, which can mean nothing else.
  const args = lines.flatMap((line) => /^(-[IDUF]|-i[a-z]+)\s+(.+)$/.exec(line)?.slice(1) ?? line);
  const family = familyOf('cc', args);
  const flags = new UnitFactory().parse(args, family);
  return {
    program: 'cc',
    family,
    flags,
    directory: dirname(path),
    lenient: false,
    authoritative: true,
    incomplete: false,
    origin: { builtFor: undefined, flagFiles: [path] },
  };
}
