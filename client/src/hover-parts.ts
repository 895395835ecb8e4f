import * as vscode from 'vscode';
import { ClientCommand, CostRequest, UsesRequest } from '../../server/src/protocol';
import { isMarked } from './middleware';
import type { Server } from './server';

/** Each has a provider of its own, so that VS Code shows the rest of the hover at once and adds a part when it comes. */
export function registerHoverParts(server: Server): vscode.Disposable {
  const register = (type: typeof CostRequest): vscode.Disposable =>
    vscode.languages.registerHoverProvider(
      // The least specific selector, which puts these parts last.
      { scheme: '*' },
      {
        async provideHover(document, position, token) {
          const { line, character } = position;
          if (document.uri.scheme !== 'file' || !/#|%:/.test(document.lineAt(line).text)) return undefined;
          if (type === UsesRequest && isMarked(document, position, 'unneeded')) return undefined;
          const params = { textDocument: { uri: document.uri.toString() }, position: { line, character } };
          const text = await server.ask(type, params, token).catch(() => null);
          if (!text) return undefined;
          const markdown = new vscode.MarkdownString(text);
          markdown.isTrusted = { enabledCommands: [ClientCommand.showList] };
          return new vscode.Hover(markdown);
        },
      },
    );
  // The later provider is shown first.
  return vscode.Disposable.from(register(CostRequest), register(UsesRequest));
}
