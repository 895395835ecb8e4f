import {
  type CodeAction,
  type CodeActionParams,
  type Command,
  type ExecuteCommandParams,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { groupBy } from '../../core/collections';
import { problemsIn } from '../../core/features/problems';
import { moveDownFixes } from '../../core/features/unneeded/findings';
import type { Fix, ProblemCode, Severity } from '../../core/problems/problem';
import { inert } from '../../core/text';
import type { Request } from '../runner';
import type { Session } from '../session';
import { rangeOf, uriOf } from '../uris';
import { toDiagnostic } from './diagnostics';

/** For a client whose code actions can only be commands: it hands the edit back, and is asked to make it. */
export const APPLY_FIX = 'includeMap.applyFix';

type Presentation = Pick<CodeAction, 'diagnostics' | 'isPreferred'>;

export async function quickFixes(
  session: Session,
  { textDocument: { uri }, range, context }: CodeActionParams,
  request: Request,
): Promise<(CodeAction | Command)[]> {
  const { map, settings, workspace } = session;
  const file = session.fileOf(uri);
  const selected = (file ? map.includesOf(file) : []).filter(
    ({ line, endLine }) => line <= range.end.line && endLine >= range.start.line,
  );
  if (!file || selected.length === 0) return [];
  // The editor asks at every move of the cursor, so a slow check runs only where it has reported something.
  const ifReported = (code: ProblemCode): Severity =>
    context.diagnostics?.some((diagnostic) => diagnostic.code === code) ? settings.severities[code] : 'off';
  const severities = {
    ...settings.severities,
    cycle: ifReported('cycle'),
    'guard-collision': ifReported('guard-collision'),
    unneeded: ifReported('unneeded'),
  };
  const problems = (
    await request.run(problemsIn(map, file, { severities, rules: workspace.configurations.rules }))
  ).filter(({ include }) => selected.some(({ line }) => line === include.line));
  const offers = new Map<Fix, Presentation>();
  for (const problem of problems) {
    const { fixes = [], silencer, code } = problem;
    // Several fixes for a missing header are a choice. Those for an unneeded one differ only in extent.
    const best = fixes.length === 1 || code === 'unneeded' ? fixes[0] : undefined;
    for (const fix of silencer ? [...fixes, silencer] : fixes)
      offers.set(fix, { diagnostics: [toDiagnostic(session, problem)], isPreferred: fix === best });
  }
  const mayMove =
    settings.severities.unneeded !== 'off' && workspace.phase === 'ready' && map.isWorkspaceFile(file);
  if (mayMove && problems.length === 0 && selected.length === 1)
    for (const fix of await request.run(moveDownFixes(map, selected[0]!))) offers.set(fix, {});
  return [...offers].flatMap(([fix, presentation]) => actionFor(session, uri, fix, presentation) ?? []);
}

/** None for a client that could not apply it. The file that was asked about keeps the URI that it has there. */
function actionFor(
  session: Session,
  uri: string,
  fix: Fix,
  { diagnostics, isPreferred }: Presentation,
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
