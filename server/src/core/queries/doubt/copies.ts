/** A build that we know settles a line for itself. Another board's build may find its own copy of the header. */
import { NONE } from '../../collections';
import { type File, type Folder, sharedDepth } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Target } from '../../resolve/link';
import type { WrittenName } from '../../resolve/written-name';

/** The headers that another search path could find in the place of the target. */
export function copiesOf(map: IncludeMap, name: WrittenName, { file, method }: Target): readonly File[] {
  const named = method === 'search-path' && map.isWorkspaceFile(file) ? map.resolver.filesNamed(name) : NONE;
  return named.length > 1 ? named.filter((other) => other !== file && other.name === file.name) : NONE;
}

/** Code that lies nearer to the target than to a copy, as a board's own does, is not built with that copy. */
export function copiesFor(folder: Folder, target: File, copies: readonly File[]): readonly File[] {
  if (copies.length === 0) return NONE;
  const nearness = sharedDepth(folder, target.folder);
  return copies.filter((copy) => sharedDepth(folder, copy.folder) >= nearness);
}
