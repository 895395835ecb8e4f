/**
 * A build may give a header a folder that the sources do not have. It links `board` to `src/stm32`, or copies
 * `src/api.h` to `include/mylib`. Such a relocated name says no more of its header than the file's name.
 */
import { NONE } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { endsWithName, significantSteps } from '../../resolve/header-name';
import type { WrittenName } from '../../resolve/written-name';

/** Whether the name has a folder, and neither the workspace nor this machine has such a path. */
export function isRelocated(map: IncludeMap, name: WrittenName): boolean {
  return map.resolver.filesNamed(name).length === 0 && mayBeRelocated(map, name);
}

/** The same, or else the workspace has the path only by a link, which another build may point elsewhere. */
export function isRelocatedInAnyBuild(map: IncludeMap, name: WrittenName): boolean {
  const isOwnPath = ({ path }: File): boolean => endsWithName(path, name);
  return !map.resolver.filesNamed(name).some(isOwnPath) && mayBeRelocated(map, name);
}

/** The workspace files that a name could mean: by its whole path or, when it is relocated, by its last step. */
export function filesMeantBy(map: IncludeMap, name: WrittenName): readonly File[] {
  const named = map.resolver.filesNamed(name);
  if (named.length > 0) return named;
  return mayBeRelocated(map, name) ? map.namesakes.inAnyFolder(name).map(({ file }) => file) : NONE;
}

function mayBeRelocated(map: IncludeMap, name: WrittenName): boolean {
  return (
    name.form !== 'computed' &&
    name.absolutePath === undefined &&
    !name.isPlatformName &&
    significantSteps(name).length > 1 &&
    !map.environment.hasSystemHeader(name)
  );
}
