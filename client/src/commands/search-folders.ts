import * as vscode from 'vscode';
import { isHeaderName } from '../../../server/src/core/files/file-kinds';
import { ClientCommand, type Row } from '../../../server/src/protocol';
import { activeFile, fileName, settingFor } from '../locations';
import type { Server } from '../server';
import { type FileArgument, namedFile, pickRow } from './pickers';

const BROWSE: Row = { label: 'Browse for its folder…', icon: 'folder' };

/** The ways to settle an include besides a search folder. */
function otherWays(file: vscode.Uri): Row[] {
  const row = (label: string, description: string, command: string, ...args: unknown[]): Row => ({
    label,
    description,
    icon: 'lightbulb',
    command: { title: label, command, arguments: args },
  });
  const build = row('Select a build…', 'its flags decide', ClientCommand.selectConfiguration);
  const source = row(
    'See it from a source…',
    'each may mean another',
    ClientCommand.viewFrom,
    file.toString(),
  );
  return isHeaderName(fileName(file)) ? [source, build] : [build];
}

/** Adds a folder to `includeMap.includePaths`. For an include, it offers those that hold a file of that name. */
export function registerSearchFolderCommand(server: Server): vscode.Disposable {
  return vscode.commands.registerCommand(
    ClientCommand.addIncludePath,
    async (argument: FileArgument, line?: unknown) => {
      const file = namedFile(argument) ?? activeFile();
      const workspace =
        (file && vscode.workspace.getWorkspaceFolder(file)) ?? vscode.workspace.workspaceFolders?.[0];
      if (!workspace)
        return void vscode.window.showErrorMessage(
          'Include Map: search folders are a setting of a folder, and none is open.',
        );
      const row =
        file && typeof line === 'number'
          ? await pickRow(
              server,
              { kind: 'searchFolders', uri: file.toString(), line },
              { first: [...otherWays(file), BROWSE] },
            )
          : BROWSE;
      if (row?.command)
        return vscode.commands.executeCommand(
          row.command.command,
          ...((row.command.arguments ?? []) as unknown[]),
        );
      const folder = row === BROWSE ? await browse(workspace.uri) : namedFile(row);
      if (!folder) return;
      const settings = vscode.workspace.getConfiguration('includeMap', workspace);
      const paths = new Set([settingFor(folder, workspace), ...settings.get<string[]>('includePaths', [])]);
      await settings.update('includePaths', [...paths], vscode.ConfigurationTarget.WorkspaceFolder);
    },
  );
}

async function browse(defaultUri: vscode.Uri): Promise<vscode.Uri | undefined> {
  const options = { defaultUri, canSelectFiles: false, canSelectFolders: true, title: 'Add a Search Folder' };
  return (await vscode.window.showOpenDialog(options))?.[0];
}
