/** The words that hovers, lenses and rows share. */
import type { File } from '../core/files/nodes';
import type { IncludeMap } from '../core/map/include-map';
import type { IncluderCounts } from '../core/queries/neighbours';
import { tellingPart } from '../core/queries/telling';
import { countOf, formatNumber, inert } from '../core/text';

export const COST_CAVEAT = 'A size, not a claim that the include is unneeded.';

export function costBasis(map: IncludeMap): string {
  return map.build ? 'from the build' : 'estimated over every #if branch, with each source as a unit';
}

/** None are left before the projects have been read, and while the results are linked. */
export function describeUnitsLeft(count: number): string {
  return count > 0 ? `${countOf(count, 'unit')} to go` : 'reading the build';
}

/** "or 2 others". */
export function orOthers(rivals: readonly File[]): string {
  return `or ${countOf(rivals.length, 'other')}`;
}

/** "Included by 3 files (+2 possible)". */
export function describeIncluders({ files, possible, forced }: IncluderCounts): string {
  const extras = [
    possible > 0 && `+${formatNumber(possible)} possible`,
    forced > 0 && `forced into ${formatNumber(forced)}`,
  ].filter(Boolean);
  return `Included by ${countOf(files, 'file')}${extras.length > 0 ? ` (${extras.join(', ')})` : ''}`;
}

/** "main.c in GPIO_EXTI". */
export function describeFile(map: IncludeMap, file: File): string {
  return inert([file.name, tellingPart(map, file)].filter(Boolean).join(' in '));
}
