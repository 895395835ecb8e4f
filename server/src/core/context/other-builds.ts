/** A build that we know settles a line for itself. Another board's build may find its own copy of the header. */
import { NONE } from '../collections';
import { type File, type Folder, sharedDepth } from '../files/nodes';
import { relativePath } from '../files/paths';
import type { IncludeMap } from '../map/include-map';
import type { Target } from '../resolve/link';
import type { WrittenName } from '../resolve/written-name';

/** The candidates of a line that a search path has settled, if its target is the project's own. */
export function otherBuildsCandidates(
  map: IncludeMap,
  name: WrittenName,
  { file, method }: Target,
): readonly File[] {
  const named = method === 'search-path' && map.isWorkspaceFile(file) ? map.resolver.filesNamed(name) : NONE;
  return named.length > 1 ? named.filter((other) => other !== file && other.name === file.name) : NONE;
}

/** Code that lies nearer to the target than to a candidate, as a board's own does, is not built with that candidate. */
export function asNearAs(target: File, folder: Folder, others: readonly File[]): readonly File[] {
  return others.length === 0 ? NONE : others.filter((other) => !isNearer(folder, target, other));
}

/**
 * Whether the file lies in the project of `own`, while `other` is known to be built in a like project.
 * Projects are alike when each has a source that includes its own header, and the two sources have one name, or
 * the same way to their header: `a/Src/x.c` to `a/Inc/main.h`, and `b/Src/y.c` to `b/Inc/main.h`.
 */
export function prefersOwnHeader(map: IncludeMap, file: File, own: File, other: File): boolean {
  const traitsOf = (header: File, unlike: File): string[] =>
    map
      .includersOf(header)
      .map((line) => line.file)
      .filter((source) => map.isSource(source) && isNearer(source.folder, header, unlike))
      .flatMap(({ name, folder }) => [name, `${relativePath(folder.path, header.folder.path)}/`]);
  if (!map.build?.useOf(other) || !isNearer(file.folder, own, other)) return false;
  const traits = new Set(traitsOf(own, other));
  return traitsOf(other, own).some((trait) => traits.has(trait));
}

function isNearer(folder: Folder, first: File, second: File): boolean {
  return sharedDepth(folder, first.folder) > sharedDepth(folder, second.folder);
}
