import * as vscode from 'vscode';
import type { Middleware } from 'vscode-languageclient/node';
import { countOf } from '../../server/src/core/text';
import { activeFile } from './locations';

const PREVIEW_EDIT = 'includeMap.previewEdit';

/** An edit of more than the open file is shown before it is made, and saves nothing. */
export class EditPreviews implements vscode.Disposable {
  readonly middleware: Middleware = {
    provideCodeActions: async (document, range, context, token, next) =>
      (await next(document, range, context, token))?.map((action) => previewing(action, document.uri)),
    workspace: { willRenameFiles: async (event, next) => this.beforeRename(await next(event)) },
  };

  /** The files that the rename under way may edit, each with the version that it was open in. */
  private includers = new Map<string, number | undefined>();
  private readonly subscriptions = [
    vscode.commands.registerCommand(PREVIEW_EDIT, previewEdit),
    vscode.workspace.onDidRenameFiles((event) => this.afterRename(event)),
  ];

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private beforeRename(edit: vscode.WorkspaceEdit | null | undefined): vscode.WorkspaceEdit | undefined {
    const uris = edit?.entries().map(([uri]) => uri) ?? [];
    this.includers = new Map(uris.map((uri) => [uri.toString(), documentAt(uri.toString())?.version]));
    return edit && reachesBeyond(edit, activeFile()) ? withPreview(edit) : (edit ?? undefined);
  }

  /** The build still sees the old includes until these are saved. */
  private async afterRename({ files }: vscode.FileRenameEvent): Promise<void> {
    const uriAfter = (uri: string): string => {
      const move = files.find(({ oldUri }) => `${uri}/`.startsWith(`${oldUri.toString()}/`));
      return move ? move.newUri.toString() + uri.slice(move.oldUri.toString().length) : uri;
    };
    const unsaved = [...this.includers].flatMap(([uri, version]) => {
      const document = documentAt(uriAfter(uri));
      const savesItself =
        vscode.workspace.getConfiguration('files', document).get('autoSave') === 'afterDelay';
      return document?.isDirty && document.version !== version && !savesItself ? document : [];
    });
    this.includers = new Map();
    if (unsaved.length === 0) return;
    const message = `Includes were updated in ${countOf(unsaved.length, 'file')}, but not saved. A build needs them saved.`;
    if (await vscode.window.showInformationMessage(message, 'Save'))
      await Promise.all(unsaved.map((document) => document.save()));
  }
}

export async function previewEdit(edit: vscode.WorkspaceEdit): Promise<void> {
  const ticked = new vscode.WorkspaceEdit();
  for (const [uri, edits] of edit.entries()) ticked.set(uri, edits);
  await vscode.workspace.applyEdit(withPreview(ticked));
}

/** VS Code saves the files of a code action that edits several, with whatever else is typed in them. A command's it does not. */
function previewing(
  action: vscode.CodeAction | vscode.Command,
  open: vscode.Uri,
): vscode.CodeAction | vscode.Command {
  if (!(action instanceof vscode.CodeAction) || !action.edit || !reachesBeyond(action.edit, open))
    return action;
  action.command = { title: action.title, command: PREVIEW_EDIT, arguments: [action.edit] };
  action.edit = undefined;
  return action;
}

function reachesBeyond(edit: vscode.WorkspaceEdit, open: vscode.Uri | undefined): boolean {
  return edit.entries().some(([uri]) => uri.toString() !== open?.toString());
}

/**
 * VS Code opens its preview only for a change that needs confirmation, and shows such a change unticked. So an
 * empty change asks for the preview, and the real ones stay ticked.
 */
function withPreview(edit: vscode.WorkspaceEdit): vscode.WorkspaceEdit {
  const [uri] = edit.entries()[0]!;
  edit.insert(uri, new vscode.Position(0, 0), '', { label: 'No change', needsConfirmation: true });
  return edit;
}

function documentAt(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}
