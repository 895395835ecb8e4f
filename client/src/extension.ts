import type * as vscode from 'vscode';
import { registerConfigurationCommands } from './commands/configuration';
import { registerDatabaseCommands } from './commands/databases';
import { registerFileCommands } from './commands/files';
import { registerListCommands } from './commands/lists';
import { registerSearchFolderCommand } from './commands/search-folders';
import { registerViewpointCommands } from './commands/viewpoint';
import { setContext } from './context';
import { EditPreviews } from './edit-previews';
import { GraphPanel } from './graph/panel';
import { registerHoverParts } from './hover-parts';
import { Server } from './server';
import { IncludersView } from './views/includers-view';
import { createOverview } from './views/overview-view';
import { ResultsView } from './views/results-view';
import { createStatusItems } from './views/status-items';

/** What other extensions and the editor tests can use. */
export interface Api {
  readonly whenReady: Server['whenReady'];
}

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<Api> {
  const edits = new EditPreviews();
  const started = (server = new Server(context, edits.middleware));
  const includers = new IncludersView(started);
  const results = new ResultsView(started);
  const graph = new GraphPanel(started, context.extensionUri);
  context.subscriptions.push(
    edits,
    includers,
    results,
    graph,
    createOverview(started),
    createStatusItems(started),
    registerHoverParts(started),
    registerListCommands(started, results),
    registerFileCommands(started, includers, results, graph),
    registerConfigurationCommands(started),
    registerDatabaseCommands(started),
    registerSearchFolderCommand(started),
    registerViewpointCommands(started),
  );
  await setContext({ active: true });
  await started.start();
  return { whenReady: () => started.whenReady() };
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
