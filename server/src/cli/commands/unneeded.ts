import { distinct } from '../../core/collections';
import { byPlace } from '../../core/context/hops';
import { describeUnread, unreadIncluders } from '../../core/context/unseen';
import { describeSaving, survey, type Survey, type Unneeded } from '../../core/features/unneeded/unneeded';
import type { IncludeMap } from '../../core/map/include-map';
import { finish } from '../../core/task';
import { countOf, formatBytes } from '../../core/text';
import { inSlices } from '../../workspace/scheduling/slices';
import { editLines, writes } from '../editing';
import { type Answer, showProgress, showReading, tell } from '../output';
import { type Session } from '../session';
import { markOf, type Verified, verifiedPlan, type VerifyOptions } from '../verifying';
import { filesAt } from './files-at';
import { placeOf } from './places';

export async function unneededAnswer(
  session: Session,
  paths: readonly string[],
  options: VerifyOptions,
): Promise<Answer> {
  const { map } = session;
  const files = filesAt(session, paths, 'unneeded');
  const together = Boolean(options.apply || options.patch || options.verify);
  const found = finish(survey(map, files, { together, onProgress: showReading }));
  showProgress(undefined);
  const { plan, verified } = await verifiedPlan<Survey, Unneeded>(session, options, found, {
    noun: 'line',
    changesOf: ({ unneeded }) => unneeded.toSorted((a, b) => byPlace(b.include, a.include)),
    without: (_, passed) => {
      const only = new Set(passed.map(({ include }) => include));
      return inSlices(survey(map, distinct([...only].map(({ file }) => file)), { together, only }));
    },
  });
  const removals = plan.unneeded;
  const answer = editLines(
    session,
    options,
    listOf(map, { ...plan, forIncluders: found.forIncluders }, verified),
    removals,
  );

  const saving = plan.savedBytes > 0 ? `, saving about ${formatBytes(plan.savedBytes)}` : '';
  tell(
    `note: ${countOf(removals.length, 'line')} ${writes(options) ? 'removed' : 'can go'}${saving}${writes(options) || options.patch || removals.length === 0 ? '' : '; --apply removes them'}`,
  );
  if (found.forIncluders.length > 0)
    tell(
      `note: headers have ${countOf(found.forIncluders.length, 'line')} that only their includers need, such as ${placeOf(map, found.forIncluders[0]!)}; include-map trim moves those that are worth it`,
    );
  const unread = describeUnread(map, unreadIncluders(map));
  if (unread)
    tell(`warning: ${unread}, and may need any header's lines, so those stay. Exclude it if it does not`);
  return answer;
}

function listOf(
  map: IncludeMap,
  { unneeded, forIncluders }: Survey,
  verified: Verified<Survey>['verified'],
): Answer {
  return {
    json: () => ({
      includes: unneeded.map((line) => ({
        path: map.label(line.include.file),
        line: line.include.line + 1,
        name: line.include.name.text,
        savedBytes: line.savedBytes,
        verified: verified?.has(line) ?? false,
      })),
      forIncluders: forIncluders.map(({ file, line, name }) => ({
        path: map.label(file),
        line: line + 1,
        name: name.text,
      })),
    }),
    text: () =>
      unneeded.map((line) => {
        const { include } = line;
        const notes = [describeSaving(map, line), markOf(verified, line)].filter(Boolean).join(', ');
        return `${placeOf(map, include)}: ${include.name.spelling}${notes && ` (${notes})`}`;
      }),
  };
}
