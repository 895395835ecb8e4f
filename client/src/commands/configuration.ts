import * as vscode from 'vscode';
import {
  ClientCommand,
  type ConfigurationChoice,
  ConfigurationsRequest,
  ReindexRequest,
} from '../../../server/src/protocol';
import { settingFor } from '../locations';
import type { Server } from '../server';
import { withoutIcons } from './quick-pick';

type Selection = Pick<ConfigurationChoice, 'compileCommands' | 'configurationName'>;

interface Item extends vscode.QuickPickItem {
  readonly choose: () => Thenable<unknown>;
}

export function registerConfigurationCommands(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand(ClientCommand.selectConfiguration, () => selectConfiguration(server)),
    vscode.commands.registerCommand('includeMap.reindex', () =>
      server.isStopped ? server.start() : server.send(ReindexRequest),
    ),
    vscode.commands.registerCommand('includeMap.showLog', () => server.showLog()),
  );
}

async function selectConfiguration(server: Server): Promise<void> {
  const choices = await server.send(ConfigurationsRequest);
  const folders = vscode.workspace.workspaceFolders ?? [];
  const items: Item[] = choices.map((choice) => ({
    label: withoutIcons(choice.label),
    description: choice.inUse ? 'in use' : undefined,
    choose: () => store(vscode.Uri.parse(choice.folderUri), choice),
  }));
  if (choices.length > 0)
    items.push({
      label: '$(sparkle) Choose automatically',
      choose: () => Promise.all(folders.map(({ uri }) => store(uri, {}))),
    });
  if (folders.length > 0)
    items.push({ label: '$(folder-opened) Browse for a compile database…', choose: browse });
  items.push({ label: '$(book) How to make a compile database', choose: openWalkthrough });
  const placeHolder =
    choices.length > 0
      ? 'Kept in the settings of the workspace folder'
      : 'None was found, so includes are guessed';
  await (
    await vscode.window.showQuickPick(items, { title: 'Select Build Configuration', placeHolder })
  )?.choose();
}

async function browse(): Promise<void> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const folder = folders.length === 1 ? folders[0] : await vscode.window.showWorkspaceFolderPick();
  const [database] =
    (folder &&
      (await vscode.window.showOpenDialog({ defaultUri: folder.uri, filters: { JSON: ['json'] } }))) ??
    [];
  if (!folder || !database) return;
  await store(folder.uri, { compileCommands: settingFor(database, folder) });
}

async function store(folder: vscode.Uri, selection: Selection): Promise<void> {
  const settings = vscode.workspace.getConfiguration('includeMap', folder);
  for (const key of ['compileCommands', 'configurationName'] as const) {
    if (settings.inspect(key)?.workspaceFolderValue !== selection[key])
      await settings.update(key, selection[key], vscode.ConfigurationTarget.WorkspaceFolder);
  }
}

function openWalkthrough(): Thenable<unknown> {
  const category = 'c-include-map.c-include-map#gettingStarted';
  return vscode.commands.executeCommand('workbench.action.openWalkthrough', {
    category,
    step: `${category}#exact`,
  });
}
