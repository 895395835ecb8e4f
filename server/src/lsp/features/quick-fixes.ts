import {
  type CodeAction,
  type CodeActionParams,
  type Command,
  type ExecuteCommandParams,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { groupBy } from '../../core/collections';
import { nearNames } from '../../core/context/near-names';
import { problemsIn } from '../../core/features/problems';
import { moveDownFixes } from '../../core/features/unneeded/findings';
import type { Include } from '../../core/map/records';
import { type Fix, respelling } from '../../core/problems/problem';
import type { Task } from '../../core/task';
import { inert } from '../../core/text';
import { atMost, type Request } from '../runner';
import type { Session } from '../session';
import { rangeOf, uriOf } from '../uris';
import { toDiagnostic } from './diagnostics';

/** For a client whose code actions can only be commands: it hands the edit back, and is asked to make it. */
export const APPLY_FIX = 'includeMap.applyFix';

interface Offer extends Pick<CodeAction, 'diagnostics' | 'isPreferred'> {
  readonly fix: Fix;
}

/** Fixes that are at hand wait this long for those that need the headers' names read. */
const SLOW_FIX_MILLISECONDS = 1000;

/** Every fix for the selected lines, wherever on them the cursor is. */
export async function quickFixes(
  session: Session,
  { textDocument: { uri }, range }: CodeActionParams,
  request: Request,
): Promise<(CodeAction | Command)[]> {
  const file = session.fileOf(uri);
  const selected = (file ? session.map.includesOf(file) : []).filter(
    ({ line, endLine }) => line <= range.end.line && endLine >= range.start.line,
  );
  if (selected.length === 0) return [];
  const quick = await request.run(offersFor(session, selected, false));
  const all =
    selected.some(({ link }) => link.targets.length > 0) && request.run(offersFor(session, selected, true));
  const offers =
    (all &&
      (await (quick.length > 0
        ? atMost(
            SLOW_FIX_MILLISECONDS,
            all.catch(() => quick),
          )
        : all))) ||
    quick;
  return offers.flatMap((offer) => actionFor(session, uri, offer) ?? []);
}

function* offersFor(session: Session, selected: readonly Include[], readsNames: boolean): Task<Offer[]> {
  const { map, settings, workspace } = session;
  const { file } = selected[0]!;
  const judges =
    readsNames &&
    settings.severities.unneeded !== 'off' &&
    workspace.phase === 'ready' &&
    map.isWorkspaceFile(file);
  const severities = judges ? settings.severities : { ...settings.severities, unneeded: 'off' as const };
  const problems = (yield* problemsIn(map, file, {
    severities,
    rules: workspace.configurations.rules,
    isAlone: true,
  })).filter(({ include }) => selected.some(({ line }) => line === include.line));
  const fixes = problems.flatMap((problem) =>
    (problem.fixes ?? []).map((fix, index, all) => ({
      fix,
      diagnostics: [toDiagnostic(session, problem)],
      // Several fixes for a missing header are a choice. Those for an unneeded one differ only in extent.
      isPreferred: index === 0 && (all.length === 1 || problem.code === 'unneeded'),
    })),
  );
  // A name that other files have too is no warning, but may still be a slip.
  const respellings = selected
    .filter((include) => !problems.some((problem) => problem.include === include && problem.fixes?.length))
    .flatMap((include) => nearNames(map, include).map(({ spelling }) => respelling(include, spelling)));
  const moves = judges && selected.length === 1 ? yield* moveDownFixes(map, selected[0]!) : [];
  const silencers = problems.flatMap((problem) =>
    problem.silencer
      ? { fix: problem.silencer, diagnostics: [toDiagnostic(session, problem)], isPreferred: false }
      : [],
  );
  const offers = [...fixes, ...[...respellings, ...moves].map((fix) => ({ fix })), ...silencers];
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

/** An edit of other files than the one that was asked about needs the user's word, where the client can ask for it. */
function editOf(session: Session, uri: string, { title, edits }: Fix): WorkspaceEdit {
  const uris = [uri, ...session.documents.keys()];
  const documents = [...groupBy(edits, ({ file }) => file)].map(([file, own]) => ({
    uri: uris.find((open) => session.fileOf(open) === file) ?? uriOf(session.map, file),
    edits: own.map(({ span, text }) => ({ range: rangeOf(span), newText: text })),
  }));
  if (!session.abilities.annotatedEdits || documents.every((document) => document.uri === uri))
    return { changes: Object.fromEntries(documents.map((document) => [document.uri, document.edits])) };
  return {
    changeAnnotations: { fix: { label: inert(title), needsConfirmation: true } },
    documentChanges: documents.map((document) => ({
      textDocument: { uri: document.uri, version: session.documents.get(document.uri)?.version ?? null },
      edits: document.edits.map((edit) => ({ ...edit, annotationId: 'fix' })),
    })),
  };
}

export async function applyFix(
  { connection }: Session,
  { command, arguments: [edit] = [] }: ExecuteCommandParams,
): Promise<void> {
  if (command === APPLY_FIX && WorkspaceEdit.is(edit)) await connection.workspace.applyEdit(edit);
}
