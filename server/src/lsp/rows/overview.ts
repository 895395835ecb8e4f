import { groupBy } from '../../core/collections';
import { workspaceContext } from '../../core/context/context';
import { type Cycle, cycles } from '../../core/features/cycles/cycles';
import { type Unresolved, unresolvedIncludes } from '../../core/features/lists/file-lists';
import { unusedHeaders } from '../../core/features/unused/unused';
import type { IncludeMap } from '../../core/map/include-map';
import type { Task } from '../../core/task';
import { capitalized, countOf, formatNumber, printable } from '../../core/text';
import type { FileListName, OverviewQuery, OverviewSection, Row, Rows } from '../../protocol';
import { atMost, type Request } from '../runner';
import type { Session } from '../session';
import { uriOf } from '../uris';
import { FILE_LISTS, type Listed, listedFiles, listedRow } from './file-lists';
import { groupedRows, rankedRows } from './parts';
import { details, hopRow, includeRow } from './row';
import { searchUnused } from './unused-search';

const MOST_NAMES_IN_CHAIN = 5;
const SEARCH_WAIT_MILLISECONDS = 500;

export async function overviewRows(session: Session, query: OverviewQuery, request: Request): Promise<Rows> {
  const { map } = session;
  // Half an index would show used headers as unused.
  if (!session.workspace.hasBeenIndexed) return { rows: [], message: 'Indexing the workspace…' };
  if (session.isProvisional) await request.whenIndexed();
  if (query.section) return { rows: await request.run(sectionRows(map, query, query.section)) };
  if (map.records.workspaceFileCount === 0)
    return { rows: [], message: 'There are no C files here, or all of them are excluded.' };
  return { rows: await request.run(sections(map, await isSearchOver(session))) };
}

/** The unused headers take a search of every file. The other sections do not wait for it. */
async function isSearchOver(session: Session): Promise<boolean> {
  const search = searchUnused(session.workspace);
  if (await atMost(SEARCH_WAIT_MILLISECONDS, search)) return true;
  search.then(
    () => session.refreshViews(),
    () => undefined,
  );
  return false;
}

function withCaveats(row: Row, caveats: readonly string[]): Row {
  if (caveats.length === 0) return row;
  const tooltip = [row.tooltip, ...caveats.map((caveat) => printable(capitalized(caveat)))].join('\n');
  return { ...row, description: details(row.description, 'some may be included from outside'), tooltip };
}

function section(name: OverviewSection, label: string, icon: string, tooltip: string, count: number): Row {
  const children = count > 0 ? ({ kind: 'overview', section: name } as const) : undefined;
  return { label, icon, tooltip, description: formatNumber(count), children };
}

function* sections(map: IncludeMap, knowsUnused: boolean): Task<Row[]> {
  const rows: Row[] = [];
  for (const name of Object.keys(FILE_LISTS) as FileListName[]) {
    const { title, icon, meaning, whenEmpty, isRanking } = FILE_LISTS[name];
    if (!knowsUnused && (name === 'unused' || name === 'roots'))
      rows.push({ label: title, description: 'searching…', icon: 'loading~spin' });
    if (!knowsUnused && (name === 'unused' || name === 'doubtful' || name === 'roots')) continue;
    const files = yield* listedFiles(map, name);
    const row = section(name, title, icon, files.length > 0 ? meaning : whenEmpty, files.length);
    // The length of a ranking says nothing, and nor does the number of sources that nothing includes.
    if (isRanking) rows.push({ ...row, description: undefined });
    else if (name === 'roots')
      rows.push({
        ...row,
        description: countOf(files.filter(({ file }) => !map.isSource(file)).length, 'header'),
      });
    else if (name === 'unused')
      rows.push(withCaveats(row, (yield* unusedHeaders(workspaceContext(map))).caveats));
    else if (files.length > 0 || name !== 'doubtful') rows.push(row);
    yield;
  }
  const { here, elsewhere } = unresolvedIncludes(workspaceContext(map));
  const unresolved = section(
    'unresolved',
    'Unresolved Includes',
    'question',
    'Names that were not found, or that fit several files',
    linesIn(here) + linesIn(elsewhere),
  );
  rows.push({ ...unresolved, description: formatNumber(linesIn(here)) });
  yield;
  const { length } = yield* cycles(workspaceContext(map));
  return [
    ...rows,
    section(
      'cycles',
      'Cycles',
      'sync',
      'Groups of files that include each other, over every #if branch',
      length,
    ),
  ];
}

function linesIn(groups: readonly Unresolved[]): number {
  return groups.reduce((sum, { includes }) => sum + includes.length, 0);
}

function* sectionRows(map: IncludeMap, query: OverviewQuery, name: OverviewSection): Task<Row[]> {
  /** A row for what is expected, above the findings that it would bury. */
  const apart = (row: Row): Row[] => (row.children && !query.part && query.key === undefined ? [row] : []);
  if (name === 'cycles') return cycleRows(map, query, yield* cycles(workspaceContext(map)));
  if (name === 'otherPlatforms')
    return unresolvedRows(map, query, unresolvedIncludes(workspaceContext(map)).elsewhere);
  if (name === 'unresolved') {
    const { here, elsewhere } = unresolvedIncludes(workspaceContext(map));
    const tooltip = 'Under a condition such as #ifdef __VMS, for another system or compiler';
    return [
      ...apart(section('otherPlatforms', 'For other platforms', 'globe', tooltip, linesIn(elsewhere))),
      ...unresolvedRows(map, query, here),
    ];
  }
  const rowOf = (listed: Listed): Row => listedRow(map, listed);
  const grouped = (items: readonly Listed[]): Row[] =>
    groupedRows(map, query, { items, rowOf, fileOf: ({ file }) => file });
  if (name === 'roots' || name === 'rootSources') {
    const roots = groupBy(yield* listedFiles(map, 'roots'), ({ file }) => map.isSource(file));
    const [sources = [], headers = []] = [roots.get(true), roots.get(false)];
    if (name === 'rootSources') return grouped(sources);
    return [
      ...apart(
        section('rootSources', 'Sources', 'files', 'Nothing is expected to include these', sources.length),
      ),
      ...grouped(headers),
    ];
  }
  const items = yield* listedFiles(map, name);
  return FILE_LISTS[name].isRanking ? rankedRows(query, items, rowOf) : grouped(items);
}

function unresolvedRows(map: IncludeMap, query: OverviewQuery, groups: readonly Unresolved[]): Row[] {
  if (query.key !== undefined) {
    return groupedRows(map, query, {
      items: groups.find(({ name }) => name === query.key)?.includes ?? [],
      fileOf: ({ file }) => file,
      rowOf: (include) => includeRow(map, include, include.file),
      tieBreak: (a, b) => a.line - b.line,
    });
  }
  return rankedRows(query, groups, ({ name, includes }) => {
    const isAmbiguous = includes.some(({ link }) => link.resolution === 'ambiguous');
    const kind = isAmbiguous
      ? 'fits several files'
      : includes[0]!.name.form === 'computed'
        ? 'a macro'
        : 'not found';
    const children = { ...query, key: name, part: undefined };
    return {
      label: printable(name),
      description: details(countOf(includes.length, 'line'), kind),
      icon: isAmbiguous ? 'question' : 'warning',
      children,
    };
  });
}

function cycleRows(map: IncludeMap, query: OverviewQuery, found: readonly Cycle[]): Row[] {
  const keyOf = ({ files }: Cycle): string => uriOf(map, files[0]!);
  if (query.key !== undefined)
    return rankedRows(query, found.find((cycle) => keyOf(cycle) === query.key)?.chain ?? [], (hop) =>
      hopRow(map, hop),
    );
  return rankedRows(query, found, (cycle) => {
    const { chain, files } = cycle;
    const names = chain.slice(0, MOST_NAMES_IN_CHAIN).map(({ include }) => include.file.name);
    const label = [...names, ...(chain.length > names.length ? ['…'] : []), names[0]].join(' → ');
    const folder = map.layout.label(chain[0]!.include.file.folder);
    const description = details(
      files.length > chain.length && `${countOf(files.length, 'file')} include each other`,
      folder !== '.' && folder,
    );
    return {
      label: printable(label),
      description,
      icon: 'sync',
      children: { ...query, key: keyOf(cycle), part: undefined },
    };
  });
}
