/** A unit that uses a precompiled header reads, in effect, the header that it was made from. */
import type { FileSystem } from '../../core/files/file-system';
import { basename, dirname, fold, fromWindows, normalize, resolvePath } from '../../core/files/paths';
import { commandDoubts } from '../../core/preprocess/doubts';
import type { Command, Locate } from '../unit-factory';

export interface Compilation {
  readonly source: string;
  readonly command: Command;
  readonly locate: Locate;
}

const PRECOMPILED = /\.[gp]ch$/;

/** Rewrites the forced includes of the commands that use a precompiled header, so that they name its source. */
export function followPrecompiled(compilations: readonly Compilation[], fileSystem: FileSystem): void {
  const exists = (path: string): boolean => fileSystem.realPath(path) !== undefined;
  const headers = new Map<string, string>();
  for (const { source, command, locate } of compilations) {
    const { output, createsThrough, precompiled, user, forced } = command.flags;
    if (output && PRECOMPILED.test(output)) {
      // CMake compiles an empty source, with the header forced into it.
      const isHeader = (path: string): boolean =>
        basename(path) === basename(output).replace(PRECOMPILED, '');
      headers.set(normalize(locate(output)), forced.map(locate).find(isHeader) ?? source);
    }
    const folders = createsThrough ? [dirname(source), ...user.map(locate)] : [];
    const header = folders.map((folder) => resolvePath(folder, fromWindows(createsThrough!))).find(exists);
    if (header) headers.set(normalize(locate(precompiled ?? createsThrough!)), header);
  }
  for (const { command, locate } of compilations) {
    const { flags } = command;
    const made = (path: string): string | undefined => headers.get(normalize(locate(path)));
    if (command.family === 'msvc')
      useThrough(command, flags.usesThrough && made(flags.precompiled ?? flags.usesThrough));
    else if (flags.precompiled !== undefined) {
      const beside = locate(flags.precompiled).replace(PRECOMPILED, '');
      useFirst(command, made(flags.precompiled) ?? [beside].find(exists));
    } else if (headers.size > 0 && flags.forced.length > 0) {
      // gcc takes `name.gch` wherever it would look for the name, and only for the first header.
      const places = ['.', ...flags.quote, ...flags.user].map((folder) =>
        resolvePath(folder, flags.forced[0]!),
      );
      const place = places.find((path) => made(`${path}.gch`) ?? made(`${path}.pch`) ?? exists(locate(path)));
      flags.forced[0] = (place && (made(`${place}.gch`) ?? made(`${place}.pch`))) ?? flags.forced[0]!;
    }
  }
}

/** clang's `-include-pch`. CMake also names the header itself, and compiles a stub of a source for it. */
function useFirst({ flags }: Command, header: string | undefined): void {
  const name = basename(flags.precompiled!).replace(PRECOMPILED, '');
  if (flags.forced.some((forced) => basename(forced) === name)) return;
  if (header) flags.forced.unshift(header);
  else flags.doubts.push(commandDoubts.precompiled(basename(flags.precompiled!)));
}

/** cl's `/Yu` stands for the `/FI` of that name, if there is one, and else for the source's own include. */
function useThrough({ flags }: Command, header: string | undefined): void {
  const index = flags.forced.findIndex((name) => fold(name) === fold(flags.usesThrough ?? ''));
  if (index < 0) return;
  flags.forced[index] = header || flags.forced[index]!;
  flags.usesThrough = undefined;
}
