import { workspaceContext } from '../../context/context';
import { includeCycles } from '../../context/cycles';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Finding } from '../../problems/problem';
import type { Task } from '../../task';
import { countOf } from '../../text';

/** In a larger component the chain is not spelled out, since finding one for each include would take its square. */
const LARGEST_EXPLAINED_COMPONENT = 1000;
const MOST_NAMES = 8;

/** Includes that lead back to their own file. */
export function* cyclicIncludes(map: IncludeMap, file: File, isAlone = false): Task<Finding[]> {
  if (!map.isIncluded(file)) return [];
  const found = yield* includeCycles(
    workspaceContext(map, map.build?.useOf(file) ? 'build' : 'all'),
    isAlone ? file : undefined,
  );
  const component = found.components.get(file);
  if (!component) return [];
  return map.includesOf(file).flatMap((include) => {
    const hop = found.hopOf(include);
    if (!hop) return [];
    if (component.length > LARGEST_EXPLAINED_COMPONENT)
      return { include, message: `Include cycle among ${countOf(component.length, 'file')}.` };
    const names = [file, ...found.chainThrough(hop).map((each) => each.file)].map(({ name }) => name);
    if (names.length > MOST_NAMES) names.splice(MOST_NAMES - 2, names.length - MOST_NAMES + 1, '…');
    return { include, message: `Include cycle: ${names.join(' → ')}.` };
  });
}
