import { byRemedy, describeNeeds } from '../../core/features/self-contained/findings';
import { likelyPrelude } from '../../core/features/self-contained/prelude';
import { reportsOn } from '../../core/features/self-contained/self-contained';
import { capitalized, countOf, printable } from '../../core/text';
import type { List, ListQueryOf } from '../../protocol';
import type { Request } from '../runner';
import type { Session } from '../session';
import { rangeOf, uriOf } from '../uris';
import { filesUnder, progressOf } from './places';
import { fileRow, heading } from './row';

export async function selfContainedList(
  session: Session,
  { uri }: ListQueryOf<'selfContained'>,
  request: Request,
): Promise<List> {
  const { map, workspace } = session;
  const { rules } = workspace.configurations;
  const { files, where } = filesUnder(session, uri, 'not-self-contained');
  const reports = await request.run(reportsOn(map, files, rules, progressOf(session)));
  const [leaning, exempt] = [
    reports.filter(({ needs }) => needs.length > 0),
    reports.filter(({ exemption }) => exemption),
  ];
  const prelude = rules.preludes.length === 0 && leaning.length > 0 ? likelyPrelude(map) : undefined;
  const advice =
    prelude &&
    ` Nearly every source starts with ${prelude.file.name}. If headers may count on it, make it the "prelude" in .include-map.json.`;
  return {
    title: printable(
      capitalized(
        leaning.length === 0
          ? `no header in ${where} was found to lack anything`
          : `${countOf(leaning.length, 'header')} in ${where} ${leaning.length === 1 ? 'does' : 'do'} not compile alone`,
      ),
    ),
    message: leaning.length > 0 ? `A quick fix on the name adds its include.${advice ?? ''}` : undefined,
    rows: [
      ...leaning.flatMap(({ file, needs }) =>
        byRemedy(needs).map((own) => ({
          ...fileRow(map, file, describeNeeds(own)),
          location: { uri: uriOf(map, file), range: rangeOf(own[0]!) },
        })),
      ),
      ...(exempt.length > 0 ? [heading('Not meant to stand alone')] : []),
      ...exempt.map(({ file, exemption }) => fileRow(map, file, exemption)),
    ],
  };
}
