import { RULES_FILE } from '../../../config/rules';
import { groupBy } from '../../../core/collections';
import { workspaceContext } from '../../../core/context/context';
import { newProblems, orphansOf } from '../../../core/features/check/novelty';
import { allProblems, type CheckOptions } from '../../../core/features/problems';
import { childPath } from '../../../core/files/paths';
import type { Problem } from '../../../core/problems/problem';
import { finish } from '../../../core/task';
import { countOf } from '../../../core/text';
import { pastOf } from '../../../workspace/git/past-workspace';
import { type Answer, tell, toJson } from '../../output';
import { type Session, UsageError } from '../../session';
import { placeOf } from '../places';
import { githubAnnotations, sarifReport } from './formats';

export const CHECK_FORMATS = ['text', 'json', 'github', 'sarif'] as const;

export async function checkAnswer(
  session: Session,
  since: string | undefined,
  format: string,
): Promise<Answer> {
  const { map, workspace, settings } = session;
  const { rules, broken } = workspace.configurations;
  // A check that passes because its rules were not read would be worse than none.
  if (broken.has(childPath(session.root, RULES_FILE)))
    throw new UsageError(`nothing was checked, since ${RULES_FILE} could not be read`);
  // Reading every name takes minutes on a large tree, which a hint is not worth.
  const { severities } = settings;
  const options: CheckOptions = {
    rules,
    severities: { ...severities, unneeded: severities.unneeded === 'hint' ? 'off' : severities.unneeded },
  };
  const problems =
    since === undefined ? finish(allProblems(map, options)) : await problemsSince(session, since, options);
  const { basis } = workspaceContext(map, 'build');
  session.tellBasis(basis);
  const counts = [...groupBy(problems, ({ severity }) => severity)].map(([severity, own]) =>
    countOf(own.length, severity === 'information' ? 'notice' : severity),
  );
  if (counts.length > 1) tell(`note: ${counts.join(', ')}`);

  const json = (): unknown => ({
    problems: problems.map(({ include: { file, line }, code, message, severity }) => ({
      path: map.label(file),
      line: line + 1,
      code,
      message,
      severity,
    })),
    basis,
  });
  const text = (): string | string[] => {
    if (format === 'github') return githubAnnotations(session, problems);
    if (format !== 'text') return `${toJson(format === 'sarif' ? sarifReport(session, problems) : json())}\n`;
    return problems.map(
      ({ include, code, message, severity }) => `${placeOf(map, include)}: ${severity}: ${message} [${code}]`,
    );
  };
  return {
    json,
    text,
    exitCode: problems.some(({ severity }) => severity === 'warning' || severity === 'error') ? 1 : 0,
  };
}

/** Today's rules judge the past too, so that the commit which adds a rule does not fail on old code. */
async function problemsSince(session: Session, revision: string, options: CheckOptions): Promise<Problem[]> {
  const past = await pastOf(session.workspace, revision);
  for (const caveat of past.caveats) tell(`warning: ${caveat}`);
  const orphans = orphansOf(session.map, past.workspace.map, past.pathOf);
  const all = finish(allProblems(session.map, { ...options, orphans }));
  const problems = newProblems(all, finish(allProblems(past.workspace.map, options)), past.pathOf);
  if (problems.length < all.length)
    tell(`note: left out ${countOf(all.length - problems.length, 'problem')} that ${revision} had too`);
  return problems;
}
