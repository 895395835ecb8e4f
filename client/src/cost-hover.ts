import * as vscode from 'vscode';
import { CostRequest } from '../../server/src/protocol';
import type { Server } from './server';

/** A provider of its own, so that VS Code shows the rest of the hover at once and adds the cost when it comes. */
export function registerCostHover(server: Server): vscode.Disposable {
  return vscode.languages.registerHoverProvider(
    // The least specific selector, which also puts this part last.
    { scheme: '*' },
    {
      async provideHover(document, { line, character }, token) {
        if (document.uri.scheme !== 'file' || !/#|%:/.test(document.lineAt(line).text)) return undefined;
        const params = { textDocument: { uri: document.uri.toString() }, position: { line, character } };
        const markdown = await server.ask(CostRequest, params, token).catch(() => null);
        return markdown ? new vscode.Hover(new vscode.MarkdownString(markdown)) : undefined;
      },
    },
  );
}
