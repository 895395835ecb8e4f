import * as vscode from 'vscode';
import type { Middleware } from 'vscode-languageclient';
import { nameBeingTyped } from '../../server/src/core/text';

/** Keeps from the server, and from the user, what neither needs. */
export const QUIET_MIDDLEWARE: Middleware = {
  // Completion is registered for every file, so that it comes after that of other extensions.
  provideCompletionItem(document, position, context, token, next) {
    const lineStart = document.lineAt(position).text.slice(0, position.character);
    const isOurs = document.uri.scheme === 'file' && nameBeingTyped(lineStart) !== undefined;
    return isOurs ? next(document, position, context, token) : undefined;
  },
  provideHover: (document, position, token, next) =>
    isMarked(document, position, 'typo') ? undefined : next(document, position, token),
};

/** VS Code puts a problem's message at the top of the hover, and once is enough. */
export function isMarked({ uri }: vscode.TextDocument, position: vscode.Position, code: string): boolean {
  return vscode.languages
    .getDiagnostics(uri)
    .some((each) => each.source === 'include-map' && each.code === code && each.range.contains(position));
}
