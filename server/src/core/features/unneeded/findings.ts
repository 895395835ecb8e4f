import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { type Finding, type Fix, fixByLines } from '../../problems/problem';
import type { Task } from '../../task';
import { countOf } from '../../text';
import { planMoveDown } from './move-down';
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

/** For a header's line that only its includers need. */
export function* moveDownFixes(map: IncludeMap, include: Include): Task<Fix[]> {
  const verdict = map.isSource(include.file)
    ? undefined
    : (yield* verdictsOn(map, include.file)).get(include);
  if (verdict?.kind !== 'kept' || !verdict.isForIncluders) return [];
  const { relying, additions } = yield* planMoveDown(map, include);
  if (!additions) return [];
  const where =
    relying.length === 1 ? relying[0]!.name : `the ${countOf(relying.length, 'file')} that rely on it`;
  return fixByLines(map, `Move this include down into ${where}`, [
    { include, kind: 'remove' },
    ...[...additions].map(([anchor, spelling]) => ({
      include: anchor,
      kind: 'follow' as const,
      text: `#include ${spelling}`,
    })),
  ]);
}
