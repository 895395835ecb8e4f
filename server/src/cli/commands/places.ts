import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { describeDoubt, type Hop } from '../../core/queries/chains';
import { plainPath } from '../output';

/** From 1; 0 for a forced include, which is on no line. */
const lineOf = ({ keyword, line }: Include): number => (keyword === 'forced' ? 0 : line + 1);

export function placeOf(map: IncludeMap, include: Include): string {
  return `${plainPath(map.label(include.file))}:${Math.max(1, lineOf(include))}`;
}

export function hopJson(map: IncludeMap, { include, to, doubtful }: Hop): object {
  return {
    from: map.label(include.file),
    line: lineOf(include),
    to: map.label(to),
    doubtful: doubtful || undefined,
  };
}

export function hopText(map: IncludeMap, hop: Hop): string {
  const { keyword, condition, state, link } = hop.include;
  const marks = [
    keyword === 'forced' && 'forced by a flag',
    condition,
    state === 'inactive' && 'inactive',
    hop.doubtful ? `doubtful: ${describeDoubt(map, hop)}` : link.resolution === 'guessed' && 'guessed',
  ];
  const note = marks.filter(Boolean).join(', ');
  return `${placeOf(map, hop.include)}: ${map.label(hop.to)}${note && `  (${note})`}`;
}
