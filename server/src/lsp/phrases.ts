/** The words that hovers, lenses and rows share. */
import type { IncluderCounts } from '../core/features/neighbours/neighbours';
import type { File } from '../core/files/nodes';
import type { IncludeMap } from '../core/map/include-map';
import type { Include } from '../core/map/records';
import { countUnits, tellingName } from '../core/map/short-labels';
import { countOf, formatNumber, printable } from '../core/text';

/** None are left before the projects have been read, and while the results are linked. */
export function describeUnitsLeft(count: number): string {
  return count > 0 ? `${countOf(count, 'source')} to go` : 'reading the build';
}

/** How an answer was found, where that could change what the user does with it. */
export function describeBasis(basis: 'build' | 'written'): string {
  return basis === 'build' ? 'As this build compiles it.' : 'Every #if branch counts.';
}

/** "included by 3 files, and maybe by 2 more". */
export function describeIncluders(
  map: IncludeMap,
  file: File,
  { files, possible, forced }: IncluderCounts,
): string {
  const none = map.isIncluded(file) ? 'included only from outside the workspace' : 'included by no files';
  const forcing = forced > 0 && `forced into ${countOf(forced, 'source')} by -include`;
  const including =
    files > 0
      ? `included by ${countOf(files, 'file')}${possible > 0 ? `, and maybe by ${formatNumber(possible)} more` : ''}`
      : possible > 0 && `may be included by ${countOf(possible, 'file')}`;
  return [including, forcing].filter(Boolean).join('; ') || none;
}

/** For a title: "main.c in GPIO_EXTI". */
export function describeFile(map: IncludeMap, file: File): string {
  return printable(tellingName(map, file));
}

/** "not compiled" or "compiled in 12 of 40 sources". Undefined if it always is, or if no build says. */
export function describeState(map: IncludeMap, include: Include): string | undefined {
  const { state, seenFrom, file } = include;
  if (state === 'dead') return 'never compiled';
  const units = map.build?.useOf(seenFrom ?? file)?.units;
  if (units === undefined) return undefined;
  if (state !== 'active') return state === 'inactive' ? 'not compiled' : 'may be compiled';
  const site = seenFrom ? undefined : map.siteOf(include);
  const active = site ? map.build!.activeUnits(site) : units;
  return active < units ? `compiled in ${formatNumber(active)} of ${countUnits(map, units)}` : undefined;
}

/** "a", "a and b", or with more than `most`, "a, b and 3 more". `describeRest` can make a link of the count. */
export function someOf(
  parts: readonly string[],
  most: number,
  describeRest: (text: string) => string = String,
  conjunction = 'and',
): string {
  const shown =
    parts.length > most
      ? [...parts.slice(0, most - 1), describeRest(`${formatNumber(parts.length - most + 1)} more`)]
      : parts;
  return shown.length < 2 ? shown.join() : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}
