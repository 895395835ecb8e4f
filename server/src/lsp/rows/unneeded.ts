import { describeSaving, survey } from '../../core/features/unneeded/unneeded';
import type { Include } from '../../core/map/records';
import { capitalized, countOf, printable } from '../../core/text';
import { type List, type ListQueryOf, type Row } from '../../protocol';
import type { Request } from '../runner';
import type { Session } from '../session';
import { filesUnder, progressOf } from './places';
import { details, heading, includeRow } from './row';

export async function unneededList(
  session: Session,
  { uri }: ListQueryOf<'unneeded'>,
  request: Request,
): Promise<List> {
  const { map } = session;
  const { files, where } = filesUnder(session, uri, 'unneeded');
  const { unneeded, forIncluders } = await request.run(
    survey(map, files, { onProgress: progressOf(session) }),
  );
  const rowOf = (include: Include, note?: string): Row => {
    const row = includeRow(map, include, include.file, { note });
    return {
      ...row,
      label: printable(include.name.spelling),
      description: details(include.file.name, row.description),
    };
  };
  return {
    title: printable(capitalized(`${countOf(unneeded.length, 'unneeded include')} in ${where}`)),
    message: 'No #if branch needs these. Remove those of one file, then refresh.',
    rows: [
      ...(unneeded.length > 0 && forIncluders.length > 0 ? [heading('Can go')] : []),
      ...unneeded.map((line) => rowOf(line.include, describeSaving(map, line))),
      ...(forIncluders.length > 0 ? [heading('Not used there, but its includers rely on them')] : []),
      ...forIncluders.map((include) => rowOf(include)),
    ],
  };
}
