/** The words that hovers, lenses and rows share. */
import type { IncluderCounts } from '../core/features/neighbours/neighbours';
import type { File } from '../core/files/nodes';
import type { IncludeMap } from '../core/map/include-map';
import type { Include } from '../core/map/records';
import { tellingPart } from '../core/map/short-labels';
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

/** "active in 12 of 40 units", "inactive in this build", or undefined when there is no build to speak of. */
export function describeState(
  map: IncludeMap,
  include: Include,
  quote: (name: string) => string = String,
): string | undefined {
  const { state, seenFrom } = include;
  if (state === 'dead') return 'dead code';
  if (!map.build) return undefined;
  if (seenFrom)
    return (
      map.build.useOf(seenFrom) && `${state === 'unknown' ? 'undecided' : state} in ${quote(seenFrom.name)}`
    );
  const units = map.build.useOf(include.file)?.units;
  if (units === undefined) return 'not in this build';
  if (include.state === 'inactive') return 'inactive in this build';
  if (include.state === 'unknown') return 'undecided in this build';
  const site = map.siteOf(include);
  const active = site ? map.build.activeUnits(site) : units;
  return units === 1
    ? 'active in this build'
    : `active in ${formatNumber(active)} of ${formatNumber(units)} units`;
}
