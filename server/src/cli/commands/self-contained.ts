import { distinct } from '../../core/collections';
import { byRemedy, describeNeeds } from '../../core/features/self-contained/findings';
import { likelyPrelude } from '../../core/features/self-contained/prelude';
import { changesFor, type Report, reportsOn } from '../../core/features/self-contained/self-contained';
import type { File } from '../../core/files/nodes';
import { preludeFor } from '../../core/problems/rules';
import { type Change, filesChangedBy } from '../../core/symbols/trial/changes';
import { Roots } from '../../core/symbols/trial/roots';
import { screen } from '../../core/symbols/trial/screening';
import { finish } from '../../core/task';
import { countOf, formatNumber } from '../../core/text';
import { editLines, writes } from '../editing';
import { type Answer, plainPath, showProgress, showReading, tell } from '../output';
import type { Session } from '../session';
import { verifiedPlan, type VerifyOptions, withVerifier } from '../verifying';
import { filesAt } from './files-at';

export async function selfContainedAnswer(
  session: Session,
  paths: readonly string[],
  options: VerifyOptions,
): Promise<Answer> {
  const { map, workspace } = session;
  const { rules } = workspace.configurations;
  const reports = finish(reportsOn(map, filesAt(session, paths, 'not-self-contained'), rules, showReading));
  showProgress(undefined);
  const found = reports.filter(({ needs }) => needs.length > 0);
  const failures = options.verify
    ? await withVerifier(session, (verifier) =>
        verifier.compileAlone(
          found.map(({ file }) => file),
          (file) => preludeFor(map, rules, file),
        ),
      )
    : undefined;
  // What a header only tests, the compiler has no word on.
  const headers = found
    .map((report) =>
      failures?.get(report.file) === null
        ? { ...report, needs: report.needs.filter(({ isTested }) => isTested) }
        : report,
    )
    .filter(({ needs }) => needs.length > 0);
  const exempt = reports.filter(({ exemption }) => exemption);
  const listed = listOf(session, headers, exempt, failures);
  const changes = options.apply || options.patch ? await safeChanges(session, headers, options) : [];
  const answer = editLines(session, options, listed, changes);
  const verb = headers.length === 1 ? 'does' : 'do';
  const outcome = writes(options)
    ? `; ${countOf(changes.length, 'line')} added`
    : options.patch || !headers.some((report) => changesFor(report).length > 0)
      ? ''
      : '; --apply adds what they lack';
  tell(
    headers.length === 0
      ? 'note: no header was found to lack anything'
      : `note: ${countOf(headers.length, 'header')} ${verb} not stand alone${outcome}`,
  );
  if (exempt.length > 0)
    tell(
      `note: ${countOf(exempt.length, 'header')} ${exempt.length === 1 ? 'is' : 'are'} not meant to stand alone, such as ${map.label(exempt[0]!.file)}; --json lists them`,
    );
  const prelude = rules.preludes.length === 0 && headers.length > 0 ? likelyPrelude(map) : undefined;
  if (prelude)
    tell(
      `note: ${formatNumber(prelude.sources)} of ${countOf(prelude.of, 'source')} start with ${prelude.file.name}. If headers may count on it, put "prelude": ${JSON.stringify(map.label(prelude.file))} in .include-map.json`,
    );
  return answer;
}

async function safeChanges(
  session: Session,
  headers: readonly Report[],
  options: VerifyOptions,
): Promise<readonly Change[]> {
  const { map } = session;
  const all = headers.flatMap(changesFor);
  const roots = finish(Roots.around(map, distinct(all.flatMap(filesChangedBy))));
  const { harms } = finish(screen(map, roots, all, { isExact: false, onProgress: showReading }));
  for (const [
    {
      added: [line],
    },
    { reason },
  ] of harms)
    tell(`warning: ${map.label(line!.file)} does not get ${line!.name.spelling}, since ${reason}`);
  const safe = all.filter((change) => !harms.has(change));
  return (
    await verifiedPlan<readonly Change[], Change>(session, options, safe, {
      noun: 'line',
      changesOf: (plan) => plan,
      without: (_, passed) => passed,
    })
  ).plan;
}

function listOf(
  { map }: Session,
  headers: readonly Report[],
  exempt: readonly Report[],
  failures: ReadonlyMap<File, string | null> | undefined,
): Answer {
  const isConfirmed = (file: File): boolean => typeof failures?.get(file) === 'string';
  return {
    json: () => ({
      headers: headers.map(({ file, needs }) => ({
        path: map.label(file),
        needs: needs.map(({ name, startLine, spelling = null, isTested, inside }) => ({
          name,
          line: startLine + 1,
          spelling,
          tested: isTested,
          inside: inside && map.label(inside),
        })),
        verified: isConfirmed(file),
      })),
      exempt: exempt.map(({ file, exemption }) => ({ path: map.label(file), reason: `it ${exemption}` })),
    }),
    text: () =>
      headers.flatMap(({ file, needs }) =>
        byRemedy(needs).map(
          (own) =>
            `${plainPath(map.label(file))}:${own[0]!.startLine + 1}: ${describeNeeds(own)}${isConfirmed(file) && !own[0]!.isTested ? ' (verified)' : ''}`,
        ),
      ),
  };
}
