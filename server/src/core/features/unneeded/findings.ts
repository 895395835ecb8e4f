import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { type Finding, fixByLines } from '../../problems/problem';
import type { Task } from '../../task';
import { verdictsOn, withSaving } from './unneeded';

export function* unneededIncludes(map: IncludeMap, file: File): Task<Finding[]> {
  const lines = [...(yield* verdictsOn(map, file))].flatMap(([include, verdict]) =>
    verdict.kind === 'unneeded' ? { include, ...verdict } : [],
  );
  const removals = lines.map(({ include }) => ({ include, kind: 'remove' as const }));
  const all =
    lines.length > 1
      ? fixByLines(map, `Remove all ${lines.length} unneeded includes of this file`, removals)
      : [];
  return lines.map(({ include, savedBytes }, index) => ({
    include,
    message: `${withSaving(`${include.name.spelling} is not needed`, map, { include, savedBytes })}.`,
    fixes: [...fixByLines(map, 'Remove the unneeded include', [removals[index]!]), ...all],
  }));
}
