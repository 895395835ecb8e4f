import { type Indirect, safeIndirects } from '../../core/features/indirect/indirect';
import { finish } from '../../core/task';
import { countOf, someNames } from '../../core/text';
import { editLines, writes } from '../editing';
import { type Answer, plainPath, showProgress, showReading, tell } from '../output';
import type { Session } from '../session';
import { markOf, verifiedPlan, type VerifyOptions } from '../verifying';
import { filesAt } from './files-at';

export async function indirectAnswer(
  session: Session,
  paths: readonly string[],
  options: VerifyOptions,
): Promise<Answer> {
  const { map } = session;
  const found = finish(safeIndirects(map, filesAt(session, paths, 'indirect'), showReading));
  showProgress(undefined);
  const { plan, verified } = await verifiedPlan<readonly Indirect[], Indirect>(session, options, found, {
    noun: 'line',
    changesOf: (all) => all,
    without: (_, passed) => passed,
  });
  const listed: Answer = {
    json: () => ({
      includes: plan.map((each) => ({
        path: map.label(each.line.file),
        line: each.names[0]!.startLine + 1,
        spelling: each.line.name.spelling,
        names: each.names.map(({ name }) => name),
        through: each.through.name.text,
        verified: verified?.has(each) ?? false,
      })),
    }),
    text: () =>
      plan.map((each) => {
        const { line, names, through } = each;
        const notes = [`now through ${through.name.text}`, markOf(verified, each)].filter(Boolean).join(', ');
        return `${plainPath(map.label(line.file))}:${names[0]!.startLine + 1}: add ${line.name.spelling} for ${someNames(names.map(({ name }) => name))} (${notes})`;
      }),
  };
  const answer = editLines(session, options, listed, plan);
  tell(
    `note: ${countOf(plan.length, 'line')} ${writes(options) ? 'added' : `to add${options.patch || plan.length === 0 ? '' : '; --apply adds them'}`}`,
  );
  return answer;
}
