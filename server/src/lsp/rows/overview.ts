import type { IncludeMap } from '../../core/map/include-map';
import { type Cycle, cycles } from '../../core/queries/cycles';
import { type Unresolved, unresolvedIncludes } from '../../core/queries/file-lists';
import type { Task } from '../../core/task';
import { countOf, formatNumber, printable } from '../../core/text';
import type { FileListName, OverviewQuery, OverviewSection, Row, Rows } from '../../protocol';
import { inSlices } from '../../workspace/slices';
import { atMost, type Request } from '../runner';
import type { Session } from '../session';
import { uriOf } from '../uris';
import { FILE_LISTS, type Listed, listedFiles, listedRow } from './file-lists';
import { groupedRows, rankedRows } from './parts';
import { details, hopRow, includeRow } from './row';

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
  const { workspace, map } = session;
  const search = inSlices(listedFiles(map, 'unused'), { isCancelled: () => workspace.isDisposed });
  if (await atMost(SEARCH_WAIT_MILLISECONDS, search)) return true;
  search.then(
    () => session.refreshViews(),
    () => undefined,
  );
  return false;
}

const unresolvedOf = (map: IncludeMap): Unresolved[] =>
  map.memos.value('unresolved', () => unresolvedIncludes(map, 'all'));
const cyclesOf = (map: IncludeMap): Task<Cycle[]> =>
  map.memos.shared('cycle chains', () => cycles(map, 'all'));

function* sections(map: IncludeMap, knowsUnused: boolean): Task<Row[]> {
  const section = (
    name: OverviewSection,
    label: string,
    icon: string,
    tooltip: string,
    count: number,
  ): Row => {
    return {
      label,
      icon,
      tooltip,
      description: formatNumber(count),
      children: count > 0 ? { kind: 'overview', section: name } : undefined,
    };
  };
  const rows: Row[] = [];
  for (const name of Object.keys(FILE_LISTS) as FileListName[]) {
    const { title, icon, meaning, whenEmpty } = FILE_LISTS[name];
    if (!knowsUnused && name === 'unused')
      rows.push({ label: title, description: 'searching…', icon: 'loading~spin' });
    if (!knowsUnused && (name === 'unused' || name === 'doubtful')) continue;
    const { length } = yield* listedFiles(map, name);
    if (length > 0 || name !== 'doubtful')
      rows.push(section(name, title, icon, length > 0 ? meaning : whenEmpty, length));
    yield;
  }
  const unresolved = unresolvedOf(map).reduce((sum, { includes }) => sum + includes.length, 0);
  rows.push(
    section(
      'unresolved',
      'Unresolved Includes',
      'question',
      'Includes that are missing or ambiguous, by name',
      unresolved,
    ),
  );
  yield;
  rows.push(
    section(
      'cycles',
      'Cycles',
      'sync',
      'Groups of files that include each other, over every #if branch',
      (yield* cyclesOf(map)).length,
    ),
  );
  return rows;
}

function* sectionRows(map: IncludeMap, query: OverviewQuery, section: OverviewSection): Task<Row[]> {
  if (section === 'cycles') return cycleRows(map, query, yield* cyclesOf(map));
  if (section === 'unresolved') return unresolvedRows(map, query);
  const items = yield* listedFiles(map, section);
  const rowOf = (listed: Listed): Row => listedRow(map, listed);
  return FILE_LISTS[section].isRanking
    ? rankedRows(query, items, rowOf)
    : groupedRows(map, query, { items, rowOf, fileOf: ({ file }) => file });
}

function unresolvedRows(map: IncludeMap, query: OverviewQuery): Row[] {
  const groups = unresolvedOf(map);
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
    const kind = isAmbiguous ? 'ambiguous' : includes[0]!.name.form === 'computed' ? 'computed' : 'missing';
    const children = { ...query, key: name, part: undefined };
    return {
      label: printable(name),
      description: details(formatNumber(includes.length), kind),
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
      files.length > chain.length && `in a tangle of ${countOf(files.length, 'file')}`,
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
