import { isBuildFile } from '../files/build-files';
import { byPath, type File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import { decodeSlice } from '../scan/encoding';
import type { Task } from '../task';

/** What a build file seems to pass to the compiler, for when no database says so. */
export interface BuildFlags {
  /** Macros whose value looks like a header name, as the operands of `#define`. */
  readonly definitions: readonly string[];
  /** The certain end of each path that is given to `-include` or one of its kin. */
  readonly forced: readonly string[];
}

const HEADER = String.raw`[\w.+/\\-]*\w\.h(?:h|pp)?\b`;
const VARIABLE = String.raw`(?:\$[({][^\s]*[)}]|\$\w+\$?|@\w+@)?`;
const QUOTES = String.raw`(?:[\\"'<]|&quot;|&lt;)*`;
const DEFINITION = new RegExp(String.raw`(?:[-/]D|\b)([A-Za-z_]\w*)=${QUOTES}${VARIABLE}(${HEADER})`, 'g');
const FORCED = new RegExp(
  String.raw`(?:(?<![\w-])(?:--?(?:pre)?include|-imacros|[-/]FI)[\s=,;"']*|<ForcedIncludeFiles>)${QUOTES}${VARIABLE}(${HEADER})`,
  'g',
);

export function* buildFlags({ tree, records, texts }: IncludeMap): Task<Map<File, BuildFlags>> {
  const found = new Map<File, BuildFlags>();
  const files = tree.files.filter((file) => {
    const role = records.peek(file)?.role;
    // A database that is in use has given us its units, and one that is not is to be ignored.
    return role?.inWorkspace && !role.kind && isBuildFile(file.name) && !file.name.startsWith('compile_');
  });
  for (const file of files.sort(byPath)) {
    const flags = texts.digest(file, readBuildFlags);
    if (flags && flags.definitions.length + flags.forced.length > 0) found.set(file, flags);
    yield;
  }
  return found;
}

function readBuildFlags(source: Buffer): BuildFlags {
  const text = decodeSlice(source, 0, source.length);
  const relative = (path: string): string => path.replaceAll('\\', '/').replace(/^\/+/, '');
  // A copy, since a part of a string keeps all of it alive.
  return structuredClone({
    definitions: [...text.matchAll(DEFINITION)].map(([, macro, path]) => `${macro} "${relative(path!)}"`),
    forced: [...text.matchAll(FORCED)].map(([, path]) => relative(path!)),
  });
}
