import { distinct } from '../../core/collections';
import { byPlace } from '../../core/context/hops';
import { describeUnread, unreadIncluders } from '../../core/context/unseen';
import { editBytes } from '../../core/edits/line-edits';
import { describeSaving, survey, type Survey } from '../../core/features/unneeded/unneeded';
import type { File } from '../../core/files/nodes';
import { isWithin } from '../../core/files/paths';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { withoutSilenced } from '../../core/problems/silencing';
import { finish } from '../../core/task';
import { countOf, formatBytes, formatNumber } from '../../core/text';
import { fileChanges } from '../../workspace/edits/file-change';
import { carryOut, writes } from '../editing';
import { type Answer, showProgress, tell } from '../output';
import { type Session, UsageError } from '../session';
import { verifiedPlan, verifies, type VerifyOptions } from '../verifying';
import { placeOf } from './places';

export async function unneededAnswer(
  session: Session,
  paths: readonly string[],
  options: VerifyOptions,
): Promise<Answer> {
  const { map } = session;
  const { silencers } = session.workspace.configurations.rules;
  const files = withoutSilenced(map, filesAt(session, paths), silencers, 'unneeded');
  const onProgress = (done: number): void =>
    showProgress(() => `Judged ${formatNumber(done)} of ${countOf(files.length, 'file')}…`);
  const together = Boolean(options.apply || options.patch || options.verify);
  const found = finish(survey(map, files, { together, onProgress }));
  showProgress(undefined);
  const { plan, verified } = await verifiedPlan(session, options, found, {
    linesOf: ({ unneeded }) => unneeded.map(({ include }) => include).sort((a, b) => byPlace(b, a)),
    replan: (only) => survey(map, distinct([...only].map(({ file }) => file)), { together, only }),
  });
  const removals = plan.unneeded.map(({ include }) => ({ include, kind: 'remove' as const }));
  const listed = listOf(
    map,
    { ...plan, forIncluders: found.forIncluders },
    verifies(options) ? verified : undefined,
  );
  const answer = carryOut(session, options, listed, () => fileChanges(map, removals, editBytes));

  const saving = plan.savedBytes > 0 ? `, saving about ${formatBytes(plan.savedBytes)}` : '';
  tell(
    `note: ${countOf(removals.length, 'line')} ${writes(options) ? 'removed' : 'can go'}${saving}${writes(options) || options.patch || removals.length === 0 ? '' : '; --apply removes them'}`,
  );
  if (found.forIncluders.length > 0)
    tell(
      `note: headers have ${countOf(found.forIncluders.length, 'line')} that only their includers need, such as ${placeOf(map, found.forIncluders[0]!)}; --json lists them`,
    );
  const unread = describeUnread(map, unreadIncluders(map));
  if (unread)
    tell(`warning: ${unread}, and may need any header's lines, so those stay. Exclude it if it does not`);
  return answer;
}

/** `verified` is undefined when no compiler was asked. */
function listOf(
  map: IncludeMap,
  { unneeded, forIncluders }: Survey,
  verified: ReadonlySet<Include> | undefined,
): Answer {
  return {
    json: () => ({
      includes: unneeded.map(({ include, savedBytes }) => ({
        path: map.label(include.file),
        line: include.line + 1,
        name: include.name.text,
        savedBytes,
        verified: verified?.has(include) ?? false,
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
        const mark = verified && (verified.has(include) ? 'verified' : 'not tried');
        const notes = [describeSaving(map, line), mark].filter(Boolean).join(', ');
        return `${placeOf(map, include)}: ${include.name.spelling}${notes && ` (${notes})`}`;
      }),
  };
}

function filesAt(session: Session, paths: readonly string[]): File[] {
  const { map } = session;
  const under = (path: string): File[] => {
    const entry = session
      .placesOf(path)
      .map((place) => map.tree.entryAt(place))
      .find(Boolean);
    if (entry?.kind === 'folder') return map.files().filter((file) => isWithin(entry.path, file.path));
    const file = session.mappedFile(path);
    if (map.isWorkspaceFile(file)) return [file];
    throw new UsageError(
      `${path}: it is outside the root or excluded, so not all of its includers are known. Pass a --root that holds it`,
    );
  };
  return paths.length > 0 ? distinct(paths.flatMap(under)) : map.files();
}
