import type { RenameFilesParams, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { groupBy } from '../../core/collections';
import { planMoves, type Skip } from '../../core/queries/move/plan';
import { countOf } from '../../core/text';
import { realPathOfEntry } from '../../workspace/documents';
import type { Request } from '../runner';
import type { Session } from '../session';
import { rangeOf, uriOf } from '../uris';

/** The edits apply before the files move, so they address the old URIs. */
export async function editsForRename(
  session: Session,
  { files }: RenameFilesParams,
  request: Request,
): Promise<WorkspaceEdit | null> {
  if (!session.settings.updateIncludesOnMove) return null;
  await request.whenReady();
  const { map } = session;
  const moves = files.flatMap(({ oldUri, newUri }) => {
    const [from, to] = [session.pathOf(oldUri), session.pathOf(newUri)];
    return from && to ? { from: realPathOfEntry(map.tree, from), to: realPathOfEntry(map.tree, to) } : [];
  });
  const { rewrites, skipped, basis } = await request.run(planMoves(map, moves));
  reportSkipped(session, skipped);
  if (rewrites.length === 0) return null;
  const check = basis === 'build' ? 'checked against the build' : 'checked against guessed search folders';
  session.notify({
    level: 'note',
    message: `The move changes ${countOf(rewrites.length, 'include')}, ${check}.`,
  });

  const byUri = [...groupBy(rewrites, ({ include }) => uriOf(map, include.file))].map(([uri, own]) => {
    return {
      uri,
      edits: own.map(({ include, spelling }): TextEdit => ({ range: rangeOf(include), newText: spelling })),
    };
  });
  if (!session.capabilities.workspace?.workspaceEdit?.changeAnnotationSupport) {
    return { changes: Object.fromEntries(byUri.map(({ uri, edits }) => [uri, edits])) };
  }
  return {
    changeAnnotations: { move: { label: 'Update includes', description: check } },
    documentChanges: byUri.map(({ uri, edits }) => ({
      textDocument: { uri, version: null },
      edits: edits.map((edit) => ({ ...edit, annotationId: 'move' })),
    })),
  };
}

function reportSkipped(session: Session, skipped: readonly Skip[]): void {
  const lines = skipped.map(
    ({ include, reason }) =>
      `${session.map.label(include.file)}:${include.line + 1}: ${include.name.spelling} is left as it is: ${reason}.`,
  );
  for (const message of lines.slice(1)) session.notify({ level: 'note', message });
  const others =
    lines.length > 1 ? ` ${countOf(lines.length - 1, 'other')} too: run Include Map: Show Log.` : '';
  if (lines.length > 0) session.notify({ level: 'warning', message: lines[0] + others });
}
