import * as vscode from 'vscode';
import { ClientCommand } from '../../../server/src/protocol';
import type { Server } from '../server';
import { chooseFile, type FileArgument, pickRow } from './pickers';

/** Choosing the source that headers are seen from. */
export function registerChosenSourceCommands(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand(ClientCommand.viewFrom, async (argument: FileArgument) => {
      const header = await chooseFile(server, argument, 'See Header from a Source');
      const source = header && (await pickRow(server, { kind: 'viewpoints', uri: header.toString() }));
      if (source) await server.chooseSource(source.uri);
    }),
    vscode.commands.registerCommand(ClientCommand.clearViewpoint, () => server.chooseSource(undefined)),
  );
}
