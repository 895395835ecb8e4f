import { NONE } from '../../collections';
import type { File } from '../../files/nodes';
import { basename, fold, normalize, resolvePath } from '../../files/paths';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { endsWithName, type HeaderName } from '../../resolve/header-name';
import type { Target } from '../../resolve/link';

export interface Changes {
  readonly files: readonly File[];
  /** Those of the files that are new, whose mere presence `__has_include` can see. */
  readonly added?: readonly File[];
  /** The real paths of files that are gone, the old names of renamed ones among them. */
  readonly deleted: readonly string[];
  /** Files are gone whose names we do not know. */
  readonly hasUnknownDeletions?: boolean;
  /** Where the list may be incomplete, or too long. */
  readonly caveats?: readonly string[];
}

/** The folded names of the files that came or went. */
export function keysOfComingsAndGoings({ added = NONE, deleted }: Changes): Set<string> {
  return new Set([...deleted.map(basename), ...added.map(({ name }) => name)].map(fold));
}

/** Whether a name in a file may have led to the path, whatever it leads to now. */
export function mayHaveMeant(
  file: File,
  target: Target | undefined,
  name: HeaderName,
  path: string,
): boolean {
  // What is found beside its includer now was found there before.
  if (target?.method === 'beside') return false;
  const beside = normalize(resolvePath(file.folder.path, name.steps.join('/')));
  return fold(path) === fold(beside) || endsWithName(path, name);
}

/** The lines that end in one of the folded file names, without the dead ones. */
export function linesWithKeys(map: IncludeMap, keys: Iterable<string>): Include[] {
  return [...keys]
    .flatMap((key) => map.names.withKey(key))
    .flatMap((name) => map.linesWith(name).filter(({ state }) => state !== 'dead'));
}
