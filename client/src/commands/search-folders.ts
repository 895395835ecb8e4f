import * as vscode from 'vscode';
import { ClientCommand, type Row } from '../../../server/src/protocol';
import { activeFile, settingFor } from '../locations';
import type { Server } from '../server';
import { type FileArgument, namedFile, pickRow } from './pickers';

const BROWSE: Row = { label: 'Browse…', icon: 'folder' };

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
          ? await pickRow(server, { kind: 'searchFolders', uri: file.toString(), line }, { first: [BROWSE] })
          : BROWSE;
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
