import {
  type CodeAction,
  type CodeActionParams,
  type Command,
  type ExecuteCommandParams,
  type Range,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { nearNames } from '../../core/context/near-names';
import { includeFixes } from '../../core/features/add-include/add-include';
import { problemsIn, SLOW_CODES, withoutSlow } from '../../core/features/problems';
import type { File } from '../../core/files/nodes';
import type { Include } from '../../core/map/records';
import { type Fix, respelling } from '../../core/problems/problem';
import type { Task } from '../../core/task';
import { inert } from '../../core/text';
import { atMost, type Request } from '../runner';
import type { Session } from '../session';
import { toDiagnostic } from './diagnostics';
import { cutFixes } from './steps';
import { editOf } from './workspace-edits';

/** For a client whose code actions can only be commands: it hands the edit back, and is asked to make it. */
export const APPLY_FIX = 'includeMap.applyFix';

interface Offer extends Pick<CodeAction, 'diagnostics' | 'isPreferred'> {
  readonly fix: Fix;
}

/** Fixes that are at hand wait this long for those that take reading the code. */
const SLOW_FIX_MILLISECONDS = 1000;
const LONGEST_LINE = 1000;

/** Every fix for the selected lines, wherever on them the cursor is. */
export async function quickFixes(
  session: Session,
  { textDocument: { uri }, range }: CodeActionParams,
  request: Request,
): Promise<(CodeAction | Command)[]> {
  const file = session.fileOf(uri);
  if (!file) return [];
  const selected = session.map
    .includesOf(file)
    .filter(({ line, endLine }) => line <= range.end.line && endLine >= range.start.line);
  const place = { file, range, selected, words: selected.length > 0 ? [] : wordsAt(session, uri, range) };
  const quick = selected.length > 0 ? await request.run(offersFor(session, place, false)) : [];
  const readsCode = place.words.length > 0 || selected.some(({ link }) => link.targets.length > 0);
  const all = readsCode ? request.run(offersFor(session, place, true)) : undefined;
  const offers =
    (all &&
      (await (quick.length > 0
        ? atMost(
            SLOW_FIX_MILLISECONDS,
            all.catch(() => quick),
          )
        : all))) ??
    quick;
  return offers.flatMap((offer) => actionFor(session, uri, offer) ?? []);
}

interface Place {
  readonly file: File;
  readonly range: Range;
  readonly selected: readonly Include[];
  /** The names on the line, if it is one of code. */
  readonly words: readonly string[];
}

function wordsAt({ documents }: Session, uri: string, { start: { line } }: Range): string[] {
  const text = documents
    .get(uri)
    ?.getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } });
  return text?.slice(0, LONGEST_LINE).match(/[A-Za-z_$][\w$]*/g) ?? [];
}

function* offersFor(
  session: Session,
  { file, range, selected, words }: Place,
  readsCode: boolean,
): Task<Offer[]> {
  const { map, settings, workspace } = session;
  const reads = readsCode && workspace.phase === 'ready' && map.isWorkspaceFile(file);
  const judges = reads && settings.severities.unneeded !== 'off';
  const severities = !reads
    ? withoutSlow(settings.severities)
    : selected.length > 0
      ? settings.severities
      : { ...settings.severities, unneeded: 'off' as const };
  const problems = (yield* problemsIn(map, file, {
    severities,
    rules: workspace.configurations.rules,
    isAlone: true,
  })).filter(({ include }) => include.line <= range.end.line && include.endLine >= range.start.line);
  const fixes = problems.flatMap((problem) =>
    (problem.fixes ?? []).map((fix, index, all) => ({
      fix,
      diagnostics: [toDiagnostic(session, problem)],
      // Several fixes for a missing header are a choice. Those of the slow checks differ only in extent.
      isPreferred: index === 0 && (all.length === 1 || SLOW_CODES.includes(problem.code)),
    })),
  );
  // A name that other files have too is no warning, but may still be a slip.
  const respellings = selected
    .filter((include) => !problems.some((problem) => problem.include === include && problem.fixes?.length))
    .flatMap((include) => nearNames(map, include).map(({ spelling }) => respelling(include, spelling)));
  const moves = judges && selected.length === 1 ? yield* cutFixes(session, selected[0]!) : [];
  const additions =
    reads && !fixes.some(({ fix }) => fix.title.startsWith('Add #include'))
      ? yield* includeFixes(map, file, words)
      : [];
  const silencers = problems.flatMap((problem) =>
    problem.silencer
      ? { fix: problem.silencer, diagnostics: [toDiagnostic(session, problem)], isPreferred: false }
      : [],
  );
  const offers = [
    ...fixes,
    ...[...respellings, ...moves, ...additions].map((fix) => ({ fix })),
    ...silencers,
  ];
  // The fix for all of a file's unneeded lines comes with each of them.
  return offers.filter(({ fix }, index) => offers.findIndex((other) => other.fix === fix) === index);
}

/** None for a client that could not apply it. The file that was asked about keeps the URI that it has there. */
function actionFor(
  session: Session,
  uri: string,
  { fix, diagnostics, isPreferred }: Offer,
): CodeAction | Command | undefined {
  const { codeActionLiterals, preferredActions, applyEdit } = session.abilities;
  const title = inert(fix.title);
  const edit = editOf(session, uri, fix);
  if (!codeActionLiterals) return applyEdit ? { title, command: APPLY_FIX, arguments: [edit] } : undefined;
  return {
    title,
    kind: 'quickfix',
    isPreferred: preferredActions ? isPreferred : undefined,
    diagnostics,
    edit,
  };
}

export async function applyFix(
  { connection }: Session,
  { command, arguments: [edit] = [] }: ExecuteCommandParams,
): Promise<void> {
  if (command === APPLY_FIX && WorkspaceEdit.is(edit)) await connection.workspace.applyEdit(edit);
}
