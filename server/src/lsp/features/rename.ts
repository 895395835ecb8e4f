import { isUtf8 } from 'node:buffer';
import type { RenameFilesParams, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { groupBy } from '../../core/collections';
import type { File } from '../../core/files/nodes';
import type { Move } from '../../core/queries/move/moved-file-system';
import { type Hazard, hazardAt, type Rewrite } from '../../core/queries/move/outcomes';
import { planMoves } from '../../core/queries/move/plan';
import { CHANGED_SINCE, type PlacedRewrite, placeRewrites } from '../../core/queries/move/rewrite-bytes';
import { countOf } from '../../core/text';
import { type List, MoveReportNotification } from '../../protocol';
import { realPathOfEntry } from '../../workspace/documents';
import { moveReport } from '../rows/move-report';
import type { Request } from '../runner';
import type { Session } from '../session';
import { rangeOf, uriOf } from '../uris';

interface DocumentEdits {
  readonly uri: string;
  /** Null for a file that is not open. */
  readonly version: number | null;
  readonly edits: TextEdit[];
}

interface Checked {
  readonly documents: DocumentEdits[];
  /** The rewrites whose file no longer holds what they were planned for. */
  readonly stale: Rewrite[];
}

/** Makes the includes follow the files that the editor renames, and tells what is left to the user. */
export class Renames {
  /** The report on the last batch, until the editor says that it has been carried out. */
  private pending: { readonly key: string; readonly report: List } | undefined;

  constructor(private readonly session: Session) {}

  /** The edits apply before the files move, so they address the old URIs. */
  async editsFor({ files }: RenameFilesParams, request: Request): Promise<WorkspaceEdit | null> {
    const { session } = this;
    this.pending = undefined;
    if (!session.settings.updateIncludesOnMove) return null;
    await request.whenReady();
    const moves = movesOf(session, files);
    let plan = await request.run(planMoves(session.map, moves));
    let checked = check(session, plan.rewrites);
    if (checked.stale.length > 0) {
      // Those files changed with no event, or while we planned.
      session.workspace.flushDocuments();
      session.workspace.pathsChanged(
        checked.stale.map(({ include }) => ({ path: include.file.path, replaced: false })),
      );
      await request.whenReady();
      plan = await request.run(planMoves(session.map, moves));
      checked = check(session, plan.rewrites);
    }
    const hazards = [
      ...checked.stale.map(({ include }) => hazardAt(include, 'line', CHANGED_SINCE)),
      ...plan.hazards,
    ];
    if (hazards.length > 0 && session.options.showsMoveReports)
      this.pending = { key: keyOf(files), report: moveReport(session.map, moves, hazards) };
    else tell(session, hazards);
    const basis =
      plan.basis === 'build' ? 'checked against the build' : 'checked against guessed search folders';
    const rest = hazards.length > 0 ? `; ${countOf(hazards.length, 'other place')} may break` : '';
    return checked.documents.length === 0 ? null : workspaceEdit(session, checked.documents, basis + rest);
  }

  carriedOut({ files }: RenameFilesParams): void {
    if (this.pending?.key === keyOf(files))
      void this.session.connection.sendNotification(MoveReportNotification, this.pending.report);
    this.pending = undefined;
  }
}

function keyOf(files: RenameFilesParams['files']): string {
  return files.map(({ oldUri, newUri }) => `${oldUri} ${newUri}`).join();
}

function movesOf(session: Session, files: RenameFilesParams['files']): Move[] {
  const { tree } = session.map;
  return files.flatMap(({ oldUri, newUri }) => {
    const [from, to] = [session.pathOf(oldUri), session.pathOf(newUri)];
    return from && to ? { from: realPathOfEntry(tree, from), to: realPathOfEntry(tree, to) } : [];
  });
}

/** Places the edits in the text that the editor will apply them to. A file may be open under the name of a link. */
function check(session: Session, rewrites: readonly Rewrite[]): Checked {
  const open = groupBy(session.documents.all(), ({ uri }) => session.fileOf(uri));
  const checked: Checked = { documents: [], stale: [] };
  for (const [file, own] of groupBy(rewrites, ({ include }) => include.file)) {
    const texts = open.get(file)?.map((document) => {
      return {
        uri: document.uri,
        version: document.version,
        placed: placeRewrites(Buffer.from(document.getText()), own),
      };
    }) ?? [{ uri: uriOf(session.map, file), version: null, placed: placeOnDisk(session, file, own) }];
    if (texts.some(({ placed }) => !placed)) checked.stale.push(...own);
    for (const { uri, version, placed } of texts) {
      const edits = placed?.map((each) => ({ range: rangeOf(each), newText: each.replacement }));
      if (edits) checked.documents.push({ uri, version, edits });
    }
  }
  return checked;
}

/** After text in a legacy code page, the editor's columns depend on which code page it takes it for. */
function placeOnDisk(
  { map }: Session,
  file: File,
  rewrites: readonly Rewrite[],
): PlacedRewrite[] | undefined {
  return map.texts.read(file, (source) => {
    const placed = placeRewrites(source, rewrites);
    const hasSureColumns = ({ start, end }: PlacedRewrite): boolean =>
      isUtf8(source.subarray(source.lastIndexOf('\n', start) + 1, end));
    return placed?.every(hasSureColumns) ? placed : undefined;
  });
}

function workspaceEdit(
  { abilities }: Session,
  documents: readonly DocumentEdits[],
  description: string,
): WorkspaceEdit {
  if (!abilities.versionedEdits)
    return { changes: Object.fromEntries(documents.map(({ uri, edits }) => [uri, edits])) };
  const annotation = abilities.annotatedEdits ? { annotationId: 'move' } : undefined;
  return {
    changeAnnotations: annotation && { move: { label: 'Update includes', description } },
    documentChanges: documents.map(({ uri, version, edits }) => ({
      textDocument: { uri, version },
      edits: edits.map((edit) => ({ ...edit, ...annotation })),
    })),
  };
}

/** For a client with no place for a list: one message, and the rest in the log. */
function tell(session: Session, hazards: readonly Hazard[]): void {
  const [first, ...others] = hazards.map(
    ({ file, line = 0, spelling, reason }) =>
      `${session.map.layout.label(file)}:${line + 1}: ${spelling} is left as it is: ${reason}.`,
  );
  for (const message of others) session.notify({ level: 'note', message });
  const more = others.length > 0 ? ` The log has ${countOf(others.length, 'other')}.` : '';
  if (first) session.notify({ level: 'warning', message: first + more });
}
