import type { IncludeMap } from '../../core/map/include-map';
import { allCosts } from '../../core/queries/cost';
import { unusedHeaders } from '../../core/queries/unused';
import { explain } from '../../core/queries/why';
import type { Task } from '../../core/task';
import { capitalized, countOf, formatBytes, formatNumber, printable } from '../../core/text';
import type { FileListName, List, ListQuery, ListQueryOf, Row } from '../../protocol';
import { COST_CAVEAT, costBasis } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { affectedList } from './affected';
import { doubtList } from './doubts';
import { FILE_LISTS, listedFiles, listedRow } from './file-lists';
import { rivalList } from './rivals';
import { heading, hopRow, sortedFileRows } from './row';
import { searchFolderList } from './search-folders';
import { unitList, viewpointList } from './sources';
import { relyingList, unneededList } from './unneeded';

const MOST_COSTS = 1000;

/** The lists of the palette and of the Results view. */
export async function list(session: Session, query: ListQuery, request: Request): Promise<List> {
  if (query.kind === 'allFiles') await request.whenIndexed();
  else await request.whenReady();
  const { revision } = session;
  return { ...(await answer(session, query, request)), revision };
}

async function answer(session: Session, query: ListQuery, request: Request): Promise<List> {
  const { map } = session;
  switch (query.kind) {
    case 'allFiles':
      return { title: 'Files', rows: await request.run(sortedFileRows(map, map.files())) };
    case 'units':
      return request.run(unitList(map, session.requiredFile(query.uri)));
    case 'doubts':
      return doubtList(map, query.uri === undefined ? undefined : session.requiredFile(query.uri));
    case 'viewpoints':
      return request.run(viewpointList(map, session.requiredFile(query.uri)));
    case 'searchFolders':
      return searchFolderList(session, query);
    case 'rivals':
      return rivalList(session, query, request);
    case 'why':
      return request.run(whyList(session, query));
    case 'affected':
      return affectedList(session, query, request);
    case 'unneeded':
      return unneededList(session, query, request);
    case 'relying':
      return relyingList(session, query, request);
    case 'costliest':
      return costList(session, request);
    default:
      return request.run(fileList(map, query.kind));
  }
}

function* fileList(map: IncludeMap, name: FileListName): Task<List> {
  const { title, meaning, whenEmpty } = FILE_LISTS[name];
  const files = yield* listedFiles(map, name);
  const rows: Row[] = [];
  for (const [index, listed] of files.entries()) {
    if (listed.group !== files[index - 1]?.group) rows.push(heading(listed.group!));
    if (rows.push(listedRow(map, listed)) % 500 === 0) yield;
  }
  const message = rows.length > 0 ? meaning : whenEmpty;
  return {
    title: `${title} (${formatNumber(files.length)})`,
    rows,
    message: name === 'unused' ? yield* withReservations(map, message) : message,
  };
}

/** The caveats come first, since a picker cuts its message short. */
function* withReservations(map: IncludeMap, message: string): Task<string> {
  const { doubtful, caveats } = yield* unusedHeaders(map, 'all');
  const others =
    doubtful.length > 0
      ? ` (${formatNumber(doubtful.length)} in doubt: see Show Possibly Unused Headers)`
      : '';
  return printable([...caveats.map(capitalized), message + others].join('. '));
}

function* whyList(session: Session, query: ListQueryOf<'why'>): Task<List> {
  const { map } = session;
  const [from, to] = [
    query.from === undefined ? undefined : session.requiredFile(query.from),
    session.requiredFile(query.to),
  ];
  const forwards = yield* explain(map, from, to);
  // People pick the two files in either order.
  const { chain, gateways, basis } =
    forwards.chain.length === 0 && from ? yield* explain(map, to, from) : forwards;
  if (chain.length === 0) {
    const message = from
      ? `Neither of ${from.name} and ${to.name} includes the other.`
      : `No source includes ${to.name}.`;
    return { title: printable(`Why ${to.name} is included`), rows: [], message: printable(message) };
  }
  const [first, last] = [chain[0]!.include.file, chain.at(-1)!.to];
  const written = map.build
    ? 'This build takes no such chain; this one is over every #if branch.'
    : 'Over every #if branch, with guessed search paths.';
  return {
    title: printable(
      `Why ${first.name} ${chain.some(({ doubtful }) => doubtful) ? 'may include' : 'includes'} ${last.name}`,
    ),
    message: basis === 'build' ? 'As this build compiles it.' : written,
    rows: [
      heading('Shortest chain'),
      ...chain.map((hop) => hopRow(map, hop)),
      heading(gateways.length === 1 ? 'This must go to cut it off' : `All of these must go to cut it off`),
      ...gateways.map((hop) => hopRow(map, hop)),
    ],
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
