import { distinct } from '../../core/collections';
import { candidates, filesOf } from '../../core/context/candidates';
import { computedNames } from '../../core/context/computed-names';
import { workspaceContext } from '../../core/context/context';
import { byPlace } from '../../core/context/hops';
import { shadowedBy } from '../../core/context/search-paths';
import { contestOver } from '../../core/features/neighbours/neighbours';
import { byPath, type File, sharedDepth } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { hasTarget } from '../../core/resolve/link';
import { printable } from '../../core/text';
import type { List, ListQueryOf, Row } from '../../protocol';
import { adviceFor, placesSearched } from '../advice';
import { describeFile } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { fileRow, heading, includeRow, sortedFileRows } from './row';

/** What one line could mean; or the lines that are only guessed to mean a file, and what else they could. */
export async function candidateList(
  session: Session,
  { uri, line }: ListQueryOf<'rivals'>,
  request: Request,
): Promise<List> {
  const { map } = session;
  const file = session.requiredFile(uri);
  const include = line === undefined ? undefined : session.includesOf(uri).find((each) => each.line === line);
  if (include) return meaningList(session, include, request);
  const contest = contestOver(map, file);
  const lines = contest.lines();
  return {
    title: printable(`Lines that may mean another file than ${describeFile(map, file)}`),
    message: lines.length > 0 ? 'Selecting a build would settle it.' : 'There are none.',
    rows:
      lines.length === 0
        ? []
        : [
            heading('They probably mean this one'),
            ...lines.toSorted(byPlace).map((each) => includeRow(map, each, each.file, { doubt: false })),
            heading('The other files of that name'),
            ...(await request.run(sortedFileRows(map, contest.others))),
          ],
  };
}

async function meaningList({ map, workspace }: Session, include: Include, request: Request): Promise<List> {
  const { name, link } = include;
  const computed = name.form === 'computed' ? await request.run(computedNames(map)) : undefined;
  const others = filesOf(candidates(include, workspaceContext(map), { computed })).slice(link.targets.length);
  const hidden = link.targets
    .flatMap((target) => shadowedBy(map, include, target))
    .filter((file) => !hasTarget(link, file));
  const nearness = ({ folder }: File): number => sharedDepth(folder, include.file.folder);
  const rows = [
    ...link.targets.map(({ file }) => fileRow(map, file, link.resolution === 'guessed' && 'the likeliest')),
    ...distinct(hidden).map((file) => fileRow(map, file, 'later on the search path')),
    ...others.toSorted((a, b) => nearness(b) - nearness(a) || byPath(a, b)).map((file) => fileRow(map, file)),
  ];
  const subject = `${name.spelling} in ${describeFile(map, include.file)}`;
  return {
    title: printable(rows.length > 0 ? `What ${subject} may mean` : `Where ${subject} was looked for`),
    message: printable(adviceFor(workspace, include)?.text ?? '') || undefined,
    rows: rows.length > 0 ? rows : searchedRows(map, include),
  };
}

export function searchedRows(map: IncludeMap, include: Include): Row[] {
  return placesSearched(map, include).map((place) => ({
    label: printable(`Not in ${place}`),
    icon: 'search',
  }));
}
