import { compareText, getOrCreate, groupBy } from '../collections';
import { isC } from '../files/file-kinds';
import { byPath, type File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { isForAnotherPlatform } from './platforms';
import { inScope, type Scope } from './reach';

export interface Summary {
  readonly fileCount: number;
  readonly includeCount: number;
  readonly unitCount: number;
}

export function summary(map: IncludeMap, scope: Scope): Summary {
  const files = map.files();
  let includeCount = 0;
  for (const file of files)
    for (const include of map.includesOf(file)) if (inScope(include, scope)) includeCount++;
  return { fileCount: files.length, includeCount, unitCount: map.build?.units.length ?? 0 };
}

/** A file that could not be read is not known to be free of includes, and is left out. */
export function includeFreeFiles(map: IncludeMap, scope: Scope): File[] {
  return filesOfC(map).filter((file) => {
    const { problem, awaited, includes } = map.records.of(file);
    const isJudged = scope === 'all' || map.build?.useOf(file) !== undefined;
    return (
      problem === undefined &&
      awaited === 0 &&
      isJudged &&
      !includes.some((include) => inScope(include, scope))
    );
  });
}

export function rootFiles(map: IncludeMap, scope: Scope): File[] {
  return filesOfC(map).filter(
    (file) =>
      map.includesOf(file).some((include) => inScope(include, scope)) &&
      !anyCounts(map, map.includersOf(file), scope),
  );
}

export interface Popularity {
  readonly file: File;
  readonly includers: number;
}

/** The workspace files that something includes, most included first. */
export function mostIncluded(map: IncludeMap, scope: Scope): Popularity[] {
  const lastSeenFor = new Int32Array(map.tree.files.length).fill(-1);
  const ranking: Popularity[] = [];
  for (const file of map.files()) {
    let includers = 0;
    for (const include of map.includersOf(file)) {
      if (lastSeenFor[include.file.id] === file.id || !counts(map, include, scope)) continue;
      lastSeenFor[include.file.id] = file.id;
      includers++;
    }
    if (includers > 0) ranking.push({ file, includers });
  }
  return ranking.sort((a, b) => b.includers - a.includers || byPath(a.file, b.file));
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
export function unresolvedIncludes(map: IncludeMap, scope: Scope): UnresolvedIncludes {
  const isUnresolved = (include: Include): boolean =>
    (include.link.resolution === 'missing' || include.link.resolution === 'ambiguous') &&
    inScope(include, scope);
  const verdicts = new Map<string, boolean>();
  const isForeign = ({ condition, state }: Include): boolean =>
    condition !== undefined &&
    state !== 'active' &&
    getOrCreate(verdicts, condition, () => isForAnotherPlatform(condition, map.tree.fileSystem));
  const includes = groupBy(
    map.files().flatMap((file) => map.includesOf(file).filter(isUnresolved)),
    isForeign,
  );
  const byName = (some: readonly Include[] = []): Unresolved[] =>
    [...groupBy(some, ({ name }) => name.text)]
      .map(([name, group]) => ({ name, includes: group }))
      .sort((a, b) => b.includes.length - a.includes.length || compareText(a.name, b.name));
  return { here: byName(includes.get(false)), elsewhere: byName(includes.get(true)) };
}

function filesOfC(map: IncludeMap): File[] {
  return map.files().filter((file) => isC(map.kindOf(file)));
}

function counts(map: IncludeMap, include: Include, scope: Scope): boolean {
  return inScope(include, scope) && map.isWorkspaceFile(include.file);
}

function anyCounts(map: IncludeMap, includes: readonly Include[], scope: Scope): boolean {
  return includes.some((include) => counts(map, include, scope));
}
