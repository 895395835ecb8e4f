import { purposeOf } from '../../core/features/unneeded/purpose';
import { describeSaving, survey } from '../../core/features/unneeded/unneeded';
import { isWithin } from '../../core/files/paths';
import type { Include } from '../../core/map/records';
import { withoutSilenced } from '../../core/problems/silencing';
import { capitalized, countOf, formatNumber, printable } from '../../core/text';
import { type List, ListProgressNotification, type ListQueryOf, type Row } from '../../protocol';
import type { Request } from '../runner';
import type { Session } from '../session';
import { details, heading, includeRow, sortedFileRows } from './row';

const PROGRESS_MILLISECONDS = 200;

export async function unneededList(
  session: Session,
  { uri }: ListQueryOf<'unneeded'>,
  request: Request,
): Promise<List> {
  const { map, workspace, connection, options } = session;
  const place = uri === undefined ? undefined : map.tree.entryAt(session.pathOf(uri) ?? '');
  if (uri !== undefined && !place) throw new Error(`${session.pathOf(uri) ?? uri} is not on disk`);
  const inside = map.files().filter((file) => !place || isWithin(place.path, file.path));
  const files = withoutSilenced(map, inside, workspace.configurations.rules.silencers, 'unneeded');
  let lastTold = performance.now();
  const onProgress = (done: number): void => {
    if (!options.extended || performance.now() - lastTold < PROGRESS_MILLISECONDS) return;
    lastTold = performance.now();
    const message = `${formatNumber(done)} of ${countOf(files.length, 'file')}`;
    void connection.sendNotification(ListProgressNotification, { message });
  };
  const { unneeded, forIncluders } = await request.run(survey(map, files, { onProgress }));
  const rowOf = (include: Include, note?: string): Row => {
    const row = includeRow(map, include, include.file);
    return {
      ...row,
      label: printable(include.name.spelling),
      description: details(note, include.file.name, row.description),
    };
  };
  return {
    title: printable(
      capitalized(`${countOf(unneeded.length, 'unneeded include')} in ${place?.name ?? 'the workspace'}`),
    ),
    message: `Over every #if branch${map.build ? '' : ', with guessed search paths'}. The lines of one file can go together; refresh before the next.`,
    rows: [
      ...(unneeded.length > 0 && forIncluders.length > 0 ? [heading('Can go')] : []),
      ...unneeded.map(({ include, savedBytes }) =>
        rowOf(include, savedBytes > 0 ? describeSaving(savedBytes) : undefined),
      ),
      ...(forIncluders.length > 0 ? [heading('Only includers need these')] : []),
      ...forIncluders.map((include) => rowOf(include)),
    ],
  };
}

export async function relyingList(
  session: Session,
  { uri, line }: ListQueryOf<'relying'>,
  request: Request,
): Promise<List> {
  const { map } = session;
  const file = session.requiredFile(uri);
  const include = map.includesOf(file).find((each) => each.line === line);
  if (!include) throw new Error(`line ${line + 1} of ${file.name} holds no include`);
  const { relying, isMovable } = await request.run(purposeOf(map, include));
  return {
    title: printable(`What relies on ${file.name} for ${include.name.spelling}`),
    message: isMovable
      ? 'A quick fix on the line moves it down into these files.'
      : 'No edit was found that moves the line down safely.',
    rows: await request.run(sortedFileRows(map, relying)),
  };
}
