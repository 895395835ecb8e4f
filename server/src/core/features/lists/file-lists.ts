import { compareText, getOrCreate, groupBy } from '../../collections';
import { type IncludeContext, STATES_IN } from '../../context/context';
import { countFilesOf, linesThatCouldMean } from '../../context/last-resort';
import { isForAnotherPlatform } from '../../context/platforms';
import { isC } from '../../files/file-kinds';
import { byPath, type File } from '../../files/nodes';
import { countIncludes, includerCounter, includesWhere } from '../../map/census';
import type { IncludeMap } from '../../map/include-map';
import { query } from '../../map/memos';
import type { Include } from '../../map/records';
import type { Link } from '../../resolve/link';
import { expressionOf } from '../../scan/condition';
import type { Task } from '../../task';

export interface Summary {
  readonly fileCount: number;
  readonly includeCount: number;
  readonly unitCount: number;
}

export function summary({ map, scope }: IncludeContext): Summary {
  const files = map.files();
  const includeCount = files.reduce((sum, file) => sum + countIncludes(map, file, STATES_IN[scope]), 0);
  return { fileCount: files.length, includeCount, unitCount: map.build?.units.length ?? 0 };
}

/** A file that could not be read is not known to be free of includes, and is left out. */
export function includeFreeFiles({ map, scope }: IncludeContext): File[] {
  return filesOfC(map).filter((file) => {
    const { scan, awaited } = map.records.of(file);
    const isJudged = scope === 'all' || map.build?.useOf(file) !== undefined;
    return (
      scan.problem === undefined &&
      awaited === 0 &&
      isJudged &&
      countIncludes(map, file, STATES_IN[scope]) === 0
    );
  });
}

export function topLevelFiles({ map, scope }: IncludeContext): File[] {
  const includersOf = includerCounter(map, STATES_IN[scope]);
  return filesOfC(map).filter(
    (file) => countIncludes(map, file, STATES_IN[scope]) > 0 && includersOf(file) === 0,
  );
}

export interface Roots {
  readonly sources: readonly File[];
  readonly headers: readonly File[];
  /** The headers that some lines may mean after all, with the number of their files. */
  readonly possible: ReadonlyMap<File, number>;
}

/** The same files by what they say: nothing is expected to include a source, but a header may be left over. */
export function* sortedRoots(context: IncludeContext): Task<Roots> {
  const roots = { sources: [] as File[], headers: [] as File[], possible: new Map<File, number>() };
  for (const file of topLevelFiles(context).sort(byPath)) {
    const isSource = context.map.isSource(file);
    const count =
      isSource || context.scope === 'build' ? 0 : countFilesOf(yield* linesThatCouldMean(context.map, file));
    if (count > 0) roots.possible.set(file, count);
    else roots[isSource ? 'sources' : 'headers'].push(file);
    if (!isSource) yield;
  }
  return roots;
}

export interface Popularity {
  readonly file: File;
  readonly includers: number;
}

/** The workspace files that something includes, most included first. */
export function mostIncluded({ map, scope }: IncludeContext): Popularity[] {
  const includersOf = includerCounter(map, STATES_IN[scope]);
  return map
    .files()
    .map((file) => ({ file, includers: includersOf(file) }))
    .filter(({ includers }) => includers > 0)
    .sort((a, b) => b.includers - a.includers || byPath(a.file, b.file));
}

export interface Unresolved {
  readonly name: string;
  readonly includes: readonly Include[];
}

export interface UnresolvedIncludes {
  readonly here: readonly Unresolved[];
  /** Under a condition for another platform, where they are not expected to be found. */
  readonly elsewhere: readonly Unresolved[];
}

/** The missing and the ambiguous includes by name, the most frequent first. */
export const unresolvedIncludes = query(['links'], (context: IncludeContext): UnresolvedIncludes => {
  const { map } = context;
  const isUnresolved = ({ resolution }: Link): boolean =>
    resolution === 'missing' || resolution === 'ambiguous';
  const verdicts = new Map<string, boolean>();
  const isForeign = ({ condition, state }: Include): boolean =>
    condition !== undefined &&
    state !== 'active' &&
    getOrCreate(verdicts, expressionOf(condition), () =>
      isForAnotherPlatform(condition, map.tree.fileSystem),
    );
  const includes = groupBy(
    map
      .files()
      .flatMap((file) => includesWhere(map, file, isUnresolved))
      .filter((include) => context.counts(include)),
    isForeign,
  );
  const byName = (some: readonly Include[] = []): Unresolved[] =>
    [...groupBy(some, ({ name }) => name.text)]
      .map(([name, group]) => ({ name, includes: group }))
      .sort((a, b) => b.includes.length - a.includes.length || compareText(a.name, b.name));
  return { here: byName(includes.get(false)), elsewhere: byName(includes.get(true)) };
});

function filesOfC(map: IncludeMap): File[] {
  return map.files().filter((file) => isC(map.kindOf(file)));
}
