import { byPath, type File } from '../../core/files/nodes';
import { affectedSources } from '../../core/queries/affected';
import { allCosts } from '../../core/queries/cost';
import { compiledInto } from '../../core/queries/dependencies';
import { explain } from '../../core/queries/why';
import type { Task } from '../../core/task';
import { countOf, formatBytes, formatNumber, printable } from '../../core/text';
import type { List, ListQuery, Row } from '../../protocol';
import { changesSince } from '../../workspace/changed-files';
import { COST_CAVEAT, costBasis } from '../features/cost';
import type { Request } from '../runner';
import type { Session } from '../session';
import { FILE_LISTS, type Listed, listedFiles } from './file-lists';
import { fileRow, heading, hopRow } from './row';

const MOST_COSTS = 1000;

type Query<Kind> = Extract<ListQuery, { kind: Kind }>;

/** The lists of the palette. */
export async function list(session: Session, query: ListQuery, request: Request): Promise<List> {
  if (query.kind === 'allFiles') await request.whenIndexed();
  else await request.whenReady();
  const { map } = session;
  const rowsOf = (files: readonly File[]): Promise<Row[]> =>
    request.run(
      fileRows(
        session,
        files.toSorted(byPath).map((file) => ({ file })),
      ),
    );
  switch (query.kind) {
    case 'allFiles':
      return { title: 'Files', rows: await rowsOf(map.files()) };
    case 'units': {
      const file = fileNamed(session, query.uri);
      const rows = await rowsOf(compiledInto(map, file));
      return {
        title: printable(`${file.name} is compiled into ${countOf(rows.length, 'unit')}`),
        rows,
        message: rows.length > 0 ? undefined : 'No unit reads it.',
      };
    }
    case 'why':
      return whyList(session, query);
    case 'affected':
      return affectedList(session, query, rowsOf);
    case 'costliest':
      return costList(session, request);
    default: {
      const { title, meaning, whenEmpty } = FILE_LISTS[query.kind];
      const rows = await request.run(fileRows(session, listedFiles(map, query.kind)));
      return {
        title: `${title} (${formatNumber(rows.length)})`,
        rows,
        message: rows.length > 0 ? meaning : whenEmpty,
      };
    }
  }
}

function* fileRows({ map }: Session, files: readonly Listed[]): Task<Row[]> {
  const rows: Row[] = [];
  for (const { file, note } of files) if (rows.push(fileRow(map, file, note)) % 500 === 0) yield;
  return rows;
}

function fileNamed(session: Session, uri: string): File {
  const file = session.fileOf(uri);
  if (!file) throw new Error(`${session.pathOf(uri) ?? uri} is not a file on disk`);
  return file;
}

function whyList(session: Session, query: Query<'why'>): List {
  const { map } = session;
  const [from, to] = [
    query.from === undefined ? undefined : fileNamed(session, query.from),
    fileNamed(session, query.to),
  ];
  const forwards = explain(map, from, to);
  // People pick the two files in either order.
  const { chain, gateways, basis } = forwards.chain.length === 0 && from ? explain(map, to, from) : forwards;
  if (chain.length === 0) {
    const message = from
      ? `Neither of ${from.name} and ${to.name} includes the other.`
      : `No source includes ${to.name}.`;
    return { title: 'Why Is This File Included?', rows: [], message: printable(message) };
  }
  const [first, last] = [chain[0]!.include.file, chain.at(-1)!.to];
  const written = map.build
    ? 'This build takes no such chain; this one is over every #if branch'
    : 'Over every #if branch, with guessed search paths';
  return {
    title: printable(`Why ${first.name} includes ${last.name}`),
    message: basis === 'build' ? 'As this build compiles it' : written,
    rows: [
      heading('shortest chain'),
      ...chain.map((hop) => hopRow(map, hop)),
      heading(
        gateways.length === 1 ? 'this must go to cut it off' : `all ${gateways.length} must go to cut it off`,
      ),
      ...gateways.map((hop) => hopRow(map, hop)),
    ],
  };
}

async function affectedList(
  session: Session,
  { uri, since }: Query<'affected'>,
  rowsOf: (files: readonly File[]) => Promise<Row[]>,
): Promise<List> {
  const file = uri === undefined ? undefined : fileNamed(session, uri);
  const { sources, basis } = affectedSources(
    session.map,
    file ? { files: [file], deleted: [] } : await changesSince(session.workspace, since),
  );
  const cause =
    file?.name ?? (since === undefined ? 'the uncommitted changes' : `the changes since ${since}`);
  const message =
    basis === 'build'
      ? 'As this build compiles them'
      : 'On the safe side: every #if branch and every possible includer counts';
  return {
    title: printable(`${countOf(sources.length, 'source')} affected by ${cause}`).replace(/^n/, 'N'),
    rows: await rowsOf(sources),
    message,
  };
}

async function costList({ map }: Session, request: Request): Promise<List> {
  const costs = await request.run(allCosts(map));
  const rows = costs
    .slice(0, MOST_COSTS)
    .map((cost) => hopRow(map, cost, `${formatBytes(cost.addedBytes)} over ${countOf(cost.units, 'unit')}`));
  const part = costs.length > MOST_COSTS ? `the first ${formatNumber(MOST_COSTS)}, ` : '';
  return {
    title: `Costliest Includes (${part}${costBasis(map)})`,
    rows,
    message: rows.length > 0 ? COST_CAVEAT : 'No source includes anything.',
  };
}
