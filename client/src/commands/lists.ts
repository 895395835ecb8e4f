import * as vscode from 'vscode';
import { ClientCommand, type ListQuery } from '../../../server/src/protocol';
import { activeFile, fileName } from '../locations';
import type { Server } from '../server';
import type { ResultsView } from '../views/results-view';
import { chooseFile, type FileArgument, namedFile, showList } from './pickers';
import { withoutIcons } from './quick-pick';

const LISTS = {
  showIncludeFree: 'includeFree',
  showRoots: 'roots',
  showUnused: 'unused',
  showDoubtful: 'doubtful',
  showMostIncluded: 'mostIncluded',
} as const;

/** The commands that need no file. */
export function registerListCommands(server: Server, results: ResultsView): vscode.Disposable {
  return vscode.Disposable.from(
    ...Object.entries(LISTS).map(([name, kind]) =>
      vscode.commands.registerCommand(`includeMap.${name}`, () => showList(server, { kind }, results)),
    ),
    vscode.commands.registerCommand('includeMap.showCostliest', () => results.ask({ kind: 'costliest' })),
    vscode.commands.registerCommand(ClientCommand.showDoubts, (argument: FileArgument) =>
      results.ask({ kind: 'doubts', uri: namedFile(argument)?.toString() }),
    ),
    vscode.commands.registerCommand(ClientCommand.showList, (query: ListQuery) => results.ask(query)),
    vscode.commands.registerCommand(ClientCommand.showRelying, (uri: string, line: number) =>
      results.ask({ kind: 'relying', uri, line }),
    ),
    vscode.commands.registerCommand('includeMap.showUnneeded', async (argument: FileArgument) => {
      const named = namedFile(argument);
      const place = named ? { uri: named } : await askWhere();
      if (place) await results.ask({ kind: 'unneeded', uri: place.uri?.toString() });
    }),
    vscode.commands.registerCommand('includeMap.showAffected', async (argument: FileArgument) => {
      const uri = namedFile(argument)?.toString();
      const query = uri === undefined ? await askWhatChanged(server) : ({ kind: 'affected', uri } as const);
      if (query) await results.ask(query);
    }),
  );
}

/** With no URI, the workspace. */
async function askWhere(): Promise<{ readonly uri?: vscode.Uri } | undefined> {
  const file = activeFile();
  if (!file) return {};
  const folder = vscode.Uri.joinPath(file, '..');
  const choices = [
    { label: `$(file) In ${withoutIcons(fileName(file))}`, uri: file },
    { label: `$(folder) Under ${withoutIcons(fileName(folder))}`, uri: folder },
    { label: '$(root-folder) In the workspace' },
  ];
  return vscode.window.showQuickPick(choices, { title: 'Show Unneeded Includes' });
}

async function askWhatChanged(server: Server): Promise<ListQuery | undefined> {
  const title = 'Show Affected Sources';
  const active = activeFile();
  const choices = [
    {
      id: 'file',
      label: active ? `$(file) If ${withoutIcons(fileName(active))} changes` : '$(file) If a file changes…',
    },
    { id: 'uncommitted', label: '$(git-commit) By the uncommitted changes' },
    { id: 'since', label: '$(git-branch) By the changes since a revision…' },
  ];
  const choice = await vscode.window.showQuickPick(choices, { title });
  if (choice?.id === 'uncommitted') return { kind: 'affected' };
  if (choice?.id === 'file') {
    const file = await chooseFile(server, undefined, title);
    return file && { kind: 'affected', uri: file.toString() };
  }
  const since =
    choice &&
    (
      await vscode.window.showInputBox({
        title,
        prompt: 'A branch, tag or commit',
        placeHolder: 'origin/main',
      })
    )?.trim();
  return since ? { kind: 'affected', since } : undefined;
}
