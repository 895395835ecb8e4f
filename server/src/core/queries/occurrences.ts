import { compareText } from '../collections';
import { byPath, type File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { formatNumber } from '../text';
import { possibleIncludersOf } from './doubt/rivals';
import { FROM_NOWHERE } from './doubt/viewpoint';
import { type Direction, forEachStep, inScope, type Scope, type Walk, walkIn } from './reach';

/** One include line, seen from one of its ends. */
export interface Occurrence {
  readonly include: Include;
  /** The file at the other end; undefined for an include that has no target. */
  readonly file: File | undefined;
  readonly possible: boolean;
}

const everyKind = (scope: Scope, direction: Direction): Walk => ({
  ...walkIn(scope, direction),
  possible: true,
  forced: true,
});

/** The lines that include a file, in no order; or the file's own includes, in the order of their lines. */
export function occurrences(
  map: IncludeMap,
  file: File,
  direction: Direction,
  scope: Scope,
  viewpoint = FROM_NOWHERE,
): Occurrence[] {
  if (direction === 'includes') {
    const includes = [...map.forcedInto(file), ...map.includesOf(file)]
      .map((include) => viewpoint.see(include))
      .filter((include) => inScope(include, scope));
    return includes.flatMap((include): Occurrence[] => {
      const targets = include.link.targets.map((target) => ({ include, file: target.file, possible: false }));
      return targets.length > 0 ? targets : [{ include, file: undefined, possible: false }];
    });
  }
  const found: Occurrence[] = [];
  // The includers of a system header that matter are the workspace's; a workspace header's all do.
  const possible = new Set(possibleIncludersOf(map, file));
  const showsAll = map.isWorkspaceFile(file);
  forEachStep(map, file, everyKind(scope, direction), (includer, include) => {
    if (showsAll || !map.environment.isSystem(includer.folder)) {
      found.push({ include, file: includer, possible: possible.size > 0 && possible.has(include) });
    }
  });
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
export function describeState(map: IncludeMap, include: Include): string | undefined {
  if (include.state === 'dead') return 'dead code';
  if (!map.build) return undefined;
  const units = map.build.useOf(include.file)?.units;
  if (units === undefined) return 'not in this build';
  if (include.state === 'inactive') return 'inactive in this build';
  if (include.state === 'unknown') return 'undecided in this build';
  const site = map.siteOf(include);
  const active = site ? map.build.activeUnits(site) : units;
  return `active in ${formatNumber(active)} of ${formatNumber(units)} ${units === 1 ? 'unit' : 'units'}`;
}
