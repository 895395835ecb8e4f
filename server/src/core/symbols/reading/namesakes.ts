/** Of the files that have a line's name, those that some build may really mean by it. */
import { distinct, getOrCreate } from '../../collections';
import { asNearAs } from '../../context/other-builds';
import { TEMPLATE_ENDINGS } from '../../files/file-kinds';
import type { File, Folder } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { query } from '../../map/memos';
import type { HeaderName } from '../../resolve/header-name';
import type { Searcher } from '../../resolve/searcher';

/** Not a build's output, such as the headers that it copies for installing, nor one that is known as `unix/posix.h`. */
export function mayStandIn(map: IncludeMap, name: HeaderName, other: File): boolean {
  return (
    !map.records.of(other).role.ignored &&
    !map
      .includersOf(other)
      .some((line) => line.name.steps.length > name.steps.length && !line.name.steps.includes('..'))
  );
}

/** `config.h.in` beside the includer says that its `config.h` is made by the build, and is no other folder's. */
export function isYetToBeMade({ tree }: IncludeMap, { folder }: File, { steps }: HeaderName): boolean {
  const entries = tree.list(folder);
  return (
    steps.length === 1 &&
    !entries.has(steps[0]!) &&
    TEMPLATE_ENDINGS.some((ending) => entries.has(`${steps[0]}.${ending}`))
  );
}

/**
 * For a file outside the build, such as a test. It is most likely built with the search path that finds the most of
 * what its folder includes. All the candidates stay if that finds none, and so do those that lie nearer.
 */
export function likeliestAmong(
  map: IncludeMap,
  { folder }: File,
  name: HeaderName,
  all: readonly File[],
): readonly File[] {
  const plausible = all.filter((other) => mayStandIn(map, name, other));
  const found = distinct(
    fittingSearchers(map)(folder).flatMap((searcher) => searcher.find(name, folder)?.file ?? []),
  );
  if (found.length === 0) return plausible.length > 0 ? plausible : all;
  const isNearer = (other: File): boolean => found.every((file) => !asNearAs(other, folder, [file]).length);
  return distinct([...plausible.filter(isNearer), ...found]);
}

const fittingSearchers = query(['links', 'files'], (map: IncludeMap) => {
  const searchers = (map.build?.searchPaths ?? []).map((path) => map.environment.searcherFor(path));
  const known = new Map<Folder, Searcher[]>();
  const choose = (folder: Folder): Searcher[] => {
    const files = [...map.tree.list(folder).values()].filter((entry) => entry.kind === 'file');
    const own = files.flatMap((file) => map.includesOf(file));
    const helpers = distinct(own.flatMap(({ link }) => link.targets.map(({ file }) => file))).filter(
      (file) => !map.build!.useOf(file) && map.isWorkspaceFile(file),
    );
    const lines = [...own, ...helpers.flatMap((file) => map.includesOf(file))];
    const names = distinct(
      lines.flatMap(({ name, link }) =>
        name.form === 'computed' || name.isPlatformName || link.targets[0]?.method === 'beside' ? [] : name,
      ),
    );
    const scores = searchers.map((searcher) => names.filter((name) => searcher.find(name, undefined)).length);
    const best = Math.max(0, ...scores);
    // A path that misses half of them is another program's.
    return 2 * best > names.length ? searchers.filter((_, index) => scores[index] === best) : [];
  };
  return (folder: Folder): Searcher[] =>
    searchers.length > 0 ? getOrCreate(known, folder, () => choose(folder)) : [];
});
