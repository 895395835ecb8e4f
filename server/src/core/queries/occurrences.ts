import { compareText } from '../collections';
import { byPath, type File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { formatNumber } from '../text';
import { possibleIncludersOf } from './doubt/rivals';
import { type Direction, inScope, type Scope } from './reach';

/** A line that includes a file, or may. */
export interface Occurrence {
  readonly include: Include;
  readonly possible: boolean;
}

/** In no order. */
export function includingOccurrences(map: IncludeMap, file: File, scope: Scope): Occurrence[] {
  // The includers of a system header that matter are the workspace's; a workspace header's all do.
  const showsAll = map.isWorkspaceFile(file);
  const found: Occurrence[] = [];
  const add = (includes: readonly Include[], possible: boolean): void => {
    for (const include of includes)
      if (inScope(include, scope) && (showsAll || !map.environment.isSystem(include.file.folder)))
        found.push({ include, possible });
  };
  add(map.includersOf(file), false);
  add(possibleIncludersOf(map, file), true);
  add(map.forcersOf(file), false);
  return found;
}

export function hasOccurrences(map: IncludeMap, file: File, direction: Direction, scope: Scope): boolean {
  const any = (includes: readonly Include[]): boolean => includes.some((include) => inScope(include, scope));
  if (direction === 'includes') return any(map.includesOf(file)) || any(map.forcedInto(file));
  return any(map.includersOf(file)) || any(map.forcersOf(file)) || any(possibleIncludersOf(map, file));
}

export function byPlace(first: Include, second: Include): number {
  return (
    byPath(first.file, second.file) ||
    first.line - second.line ||
    compareText(first.name.text, second.name.text)
  );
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
