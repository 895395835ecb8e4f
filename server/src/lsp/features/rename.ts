import { isUtf8 } from 'node:buffer';
import type { RenameFilesParams, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { groupBy } from '../../core/collections';
import { CHANGED_SINCE } from '../../core/edits/line-edits';
import { type Move, MovedFileSystem } from '../../core/features/move/moved-file-system';
import { describeHazard, type Hazard, hazardAt, type Rewrite } from '../../core/features/move/outcomes';
import { type MovePlan, planMoves } from '../../core/features/move/plan';
import { type PlacedRewrite, placeRewrites } from '../../core/features/move/rewrite-bytes';
import type { File } from '../../core/files/nodes';
import { realPathOfEntry } from '../../core/files/real-path';
import { writtenIncludes } from '../../core/scan/scan';
import { scanBytes } from '../../core/scan/scanner';
import { countOf } from '../../core/text';
import { MoveReportNotification } from '../../protocol';
import { moveReport } from '../rows/move-report';
import type { Request } from '../runner';
import type { Session } from '../session';
import { rangeOf, uriOf } from '../uris';

interface DocumentEdits {
  readonly uri: string;
  /** Null for a file that is not open. */
  readonly version: number | null;
  readonly edits: (TextEdit & { readonly isOffer: boolean })[];
}

interface Checked {
  readonly documents: DocumentEdits[];
  /** The rewrites whose file no longer holds what they were planned for. */
  readonly stale: Rewrite[];
}

/** Makes the includes follow the files that the editor renames, and tells what is left to the user. */
export class Renames {
  /** What the last batch leaves undone, until the editor says that it has been carried out. */
  private pending:
    | { readonly key: string; readonly moves: readonly Move[]; readonly hazards: readonly Hazard[] }
    | undefined;

  constructor(private readonly session: Session) {}

  /** The edits apply before the files move, so they address the old URIs. */
  async editsFor({ files }: RenameFilesParams, request: Request): Promise<WorkspaceEdit | null> {
    const { session } = this;
    this.pending = undefined;
    if (!session.settings.updateIncludesOnMove) return null;
    await request.whenReady();
    const moves = movesOf(session, files);
    let plan = await request.run(planMoves(session.map, moves));
    let checked = check(session, plan);
    if (checked.stale.length > 0) {
      // Those files changed with no event, or while we planned.
      session.workspace.flushDocuments();
      session.workspace.pathsChanged(
        checked.stale.map(({ include }) => ({ path: include.file.path, replaced: false })),
      );
      await request.whenReady();
      plan = await request.run(planMoves(session.map, moves));
      checked = check(session, plan);
    }
    const hazards = [
      ...checked.stale.map(({ include }) => hazardAt(include, 'line', CHANGED_SINCE)),
      ...plan.hazards,
    ];
    if (hazards.length > 0 && session.options.showsMoveReports)
      this.pending = { key: keyOf(files), moves, hazards };
    else tell(session, hazards);
    const basis =
      plan.basis === 'build' ? 'checked against the build' : 'checked against guessed search folders';
    const rest = hazards.length > 0 ? `; ${countOf(hazards.length, 'other place')} may break` : '';
    return checked.documents.length === 0 ? null : workspaceEdit(session, checked.documents, basis + rest);
  }

  carriedOut({ files }: RenameFilesParams): void {
    const { session, pending } = this;
    this.pending = undefined;
    if (pending?.key !== keyOf(files)) return;
    const disk = new MovedFileSystem(session.map.tree.fileSystem, pending.moves);
    const left = pending.hazards.filter(({ offer }) => !offer || !wasTaken(session, disk, offer));
    if (left.length > 0)
      void session.connection.sendNotification(MoveReportNotification, {
        ...moveReport(session.map, pending.moves, left),
        renames: files,
      });
  }
}

function wasTaken({ map }: Session, disk: MovedFileSystem, { include, spelling }: Rewrite): boolean {
  const hasIt = (source: Buffer): boolean =>
    writtenIncludes(scanBytes(source)).some((now) => now.line === include.line && now.spelling === spelling);
  return map.texts.read(map.tree.fileNode(disk.pathOf(include.file)), hasIt) ?? false;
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
function check(session: Session, { rewrites, hazards }: MovePlan): Checked {
  // Our own client shows these in the preview, unticked. Another might apply them unasked.
  const takesOffers = session.options.showsMoveReports && session.abilities.annotatedEdits;
  const offers = new Set(takesOffers ? hazards.flatMap(({ offer }) => offer ?? []) : []);
  const open = groupBy(session.documents.all(), ({ uri }) => session.fileOf(uri));
  const checked: Checked = { documents: [], stale: [] };
  for (const [file, own] of groupBy([...rewrites, ...offers], ({ include }) => include.file)) {
    const texts = open.get(file)?.map((document) => ({
      uri: document.uri,
      version: document.version,
      placed: placeRewrites(Buffer.from(document.getText()), own),
    })) ?? [{ uri: uriOf(session.map, file), version: null, placed: placeOnDisk(session, file, own) }];
    if (texts.some(({ placed }) => !placed))
      checked.stale.push(...own.filter((rewrite) => !offers.has(rewrite)));
    for (const { uri, version, placed } of texts) {
      const edits = placed?.map((each) => ({
        range: rangeOf(each),
        newText: each.replacement,
        isOffer: offers.has(each.rewrite),
      }));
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
  const editsOf = ({ edits }: DocumentEdits): TextEdit[] =>
    edits.map(({ isOffer, ...edit }) =>
      abilities.annotatedEdits ? { ...edit, annotationId: isOffer ? 'guess' : 'move' } : edit,
    );
  if (!abilities.versionedEdits)
    return { changes: Object.fromEntries(documents.map((each) => [each.uri, editsOf(each)])) };
  const changeAnnotations = {
    move: { label: 'Update includes', description },
    guess: {
      label: 'Update guessed includes',
      description: 'they may mean another file of that name',
      needsConfirmation: true,
    },
  };
  return {
    changeAnnotations: abilities.annotatedEdits ? changeAnnotations : undefined,
    documentChanges: documents.map((each) => ({
      textDocument: { uri: each.uri, version: each.version },
      edits: editsOf(each),
    })),
  };
}

/** For a client with no place for a list: one message, and the rest in the log. */
function tell(session: Session, hazards: readonly Hazard[]): void {
  const [first, ...others] = hazards.map(
    (hazard) => `${session.map.layout.label(hazard.file)}${describeHazard(hazard)}.`,
  );
  for (const message of others) session.notifier.notify({ level: 'note', message });
  const more = others.length > 0 ? ` The log has ${countOf(others.length, 'other')}.` : '';
  if (first) session.notifier.notify({ level: 'warning', message: first + more });
}
