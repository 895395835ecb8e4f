import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Task } from '../../task';
import { countOf } from '../../text';
import { chainWithin, cycleGroups } from '../cycles';
import { inScope } from '../reach';
import type { Finding } from './problem';

/** In a larger group the chain is not spelled out, since finding one for each include would take its square. */
const LARGEST_EXPLAINED_GROUP = 1000;
const MOST_NAMES = 8;

/** Includes that lead back to their own file. */
export function* cyclicIncludes(map: IncludeMap, file: File): Task<Finding[]> {
  if (map.includersOf(file).length === 0) return [];
  const scope = map.build?.useOf(file) ? 'build' : 'all';
  const groups = yield* cycleGroups(map, scope);
  const group = groups.get(file);
  if (!group) return [];
  return map.includesOf(file).flatMap((include) => {
    const target = inScope(include, scope)
      ? include.link.targets.find((other) => groups.get(other.file) === group)?.file
      : undefined;
    if (!target) return [];
    if (group.length > LARGEST_EXPLAINED_GROUP)
      return { include, message: `Include cycle among ${countOf(group.length, 'file')}.` };
    const back = target === file ? [] : chainWithin(map, groups, target, file, scope);
    const names = [file, target, ...back.map(({ to }) => to)].map(({ name }) => name);
    if (names.length > MOST_NAMES) names.splice(MOST_NAMES - 2, names.length - MOST_NAMES + 1, '…');
    return { include, message: `Include cycle: ${names.join(' → ')}.` };
  });
}
