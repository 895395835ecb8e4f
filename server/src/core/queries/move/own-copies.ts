/** In a tree of many examples, each has its own `main.h`. Moving one of them breaks nothing in the others. */
import { type File, sharedDepth } from '../../files/nodes';
import { relativePath } from '../../files/paths';
import type { IncludeMap } from '../../map/include-map';

/**
 * Whether the file lies in the project of `own`, while `other` is known to be built in a like project.
 * Projects are alike when each has a source that includes its own copy, and the two sources have one name, or
 * the same way to their header: `a/Src/x.c` to `a/Inc/main.h`, and `b/Src/y.c` to `b/Inc/main.h`.
 */
export function prefersOwnCopy(map: IncludeMap, file: File, own: File, other: File): boolean {
  const isNearer = ({ folder }: File, first: File, second: File): boolean =>
    sharedDepth(folder, first.folder) > sharedDepth(folder, second.folder);
  const traitsOf = (header: File, rival: File): string[] =>
    map
      .includersOf(header)
      .map((line) => line.file)
      .filter((source) => map.isSource(source) && isNearer(source, header, rival))
      .flatMap(({ name, folder }) => [name, `${relativePath(folder.path, header.folder.path)}/`]);
  if (!map.build?.useOf(other) || !isNearer(file, own, other)) return false;
  const traits = new Set(traitsOf(own, other));
  return traitsOf(other, own).some((trait) => traits.has(trait));
}
