import * as vscode from 'vscode';
import { ClientCommand, type Database, DatabaseRequest } from '../../../server/src/protocol';
import type { Server } from '../server';
import { useDatabase } from './configuration';
import { pickFolder } from './pickers';

/** The commands that write a `compile_commands.json`. */
export function registerDatabaseCommands(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand(ClientCommand.databaseFromLog, async () => {
      const folder = await pickFolder();
      const title = 'Choose the output of make -Bnw V=1, or of a verbose build';
      const [log] = (folder && (await vscode.window.showOpenDialog({ title, defaultUri: folder.uri }))) ?? [];
      if (!folder || !log) return;
      const database = await server.ask(DatabaseRequest, {
        log: { uri: log.toString(), folderUri: folder.uri.toString() },
      });
      const saved = await save(database, folder.uri);
      if (!saved) return;
      // The message waits for the user, and the command does not.
      void vscode.window
        .showInformationMessage(`Wrote ${database.summary}.`, 'Use It')
        .then((answer) => answer && useDatabase(folder, saved));
    }),
    vscode.commands.registerCommand('includeMap.exportDatabase', async () => {
      const folder = await pickFolder();
      const database = folder && (await server.ask(DatabaseRequest, {}));
      if (database && (await save(database, folder.uri)))
        void vscode.window.showInformationMessage(`Wrote ${database.summary}.`);
    }),
  );
}

/** Gives where it was written, if it was. */
async function save({ text, count, summary }: Database, folder: vscode.Uri): Promise<vscode.Uri | undefined> {
  if (count === 0) return void vscode.window.showWarningMessage(`Nothing to write: ${summary}.`);
  const defaultUri = vscode.Uri.joinPath(folder, 'compile_commands.json');
  const target = await vscode.window.showSaveDialog({ title: 'Save the compile database', defaultUri });
  if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  return target;
}
