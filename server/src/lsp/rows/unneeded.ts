import { describeSaving, survey } from '../../core/features/unneeded/unneeded';
import { isWithin } from '../../core/files/paths';
import type { Include } from '../../core/map/records';
import { withoutSilenced } from '../../core/problems/silencing';
import { capitalized, countOf, formatNumber, printable } from '../../core/text';
import { type List, ListProgressNotification, type ListQueryOf, type Row } from '../../protocol';
import { describeFile } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { details, heading, includeRow } from './row';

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
    const row = includeRow(map, include, include.file, { note });
    return {
      ...row,
      label: printable(include.name.spelling),
      description: details(include.file.name, row.description),
    };
  };
  return {
    title: printable(
      capitalized(
        `${countOf(unneeded.length, 'unneeded include')} in ${!place ? 'the workspace' : place.kind === 'file' ? describeFile(map, place) : map.layout.label(place)}`,
      ),
    ),
    message: 'No #if branch needs these. Remove those of one file, then refresh.',
    rows: [
      ...(unneeded.length > 0 && forIncluders.length > 0 ? [heading('Can go')] : []),
      ...unneeded.map((line) => rowOf(line.include, describeSaving(map, line))),
      ...(forIncluders.length > 0 ? [heading('Not used there, but its includers rely on them')] : []),
      ...forIncluders.map((include) => rowOf(include)),
    ],
  };
}
