import { distinct } from '../../core/collections';
import { otherCandidates } from '../../core/context/candidates';
import { byPlace } from '../../core/context/hops';
import { contestOver } from '../../core/features/neighbours/neighbours';
import type { Include } from '../../core/map/records';
import { printable } from '../../core/text';
import type { List, ListQueryOf } from '../../protocol';
import { adviceFor } from '../advice';
import type { Request } from '../runner';
import type { Session } from '../session';
import { fileRow, heading, includeRow, sortedFileRows } from './row';

/** What one line could mean; or the lines that are only guessed to mean a file, and what else they could. */
export async function rivalList(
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
    title: printable(`What else the includes of ${file.name} may mean`),
    message:
      lines.length > 0 ? 'A compile database would settle it.' : 'None of them could mean another file.',
    rows:
      lines.length === 0
        ? []
        : [
            heading('Lines guessed to mean this one'),
            ...lines.toSorted(byPlace).map((each) => includeRow(map, each, each.file)),
            heading('Other files of that name'),
            ...(await request.run(sortedFileRows(map, contest.others))),
          ],
  };
}

async function meaningList({ map, workspace }: Session, include: Include, request: Request): Promise<List> {
  const targets = distinct(include.link.targets.map(({ file }) => file));
  return {
    title: printable(`What ${include.name.spelling} in ${include.file.name} may mean`),
    message: adviceFor(workspace, include)?.text,
    rows: [
      ...targets.map((file) => fileRow(map, file, include.link.resolution === 'guessed' && 'best guess')),
      ...(await request.run(sortedFileRows(map, otherCandidates(map, include)))),
    ],
  };
}
