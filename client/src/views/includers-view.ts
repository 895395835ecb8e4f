import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient';
import type { Direction, Scope, TreeQuery } from '../../../server/src/protocol';
import { activeFile, fileName, openLocation } from '../locations';
import type { Server } from '../server';
import { RowTree } from './row-tree';

const ID = 'includeMap.includers';
const OPEN_ROW = 'includeMap.openRow';

interface ViewState {
  readonly file: vscode.Uri | undefined;
  readonly direction: Direction;
  readonly scope: Scope;
  readonly pinned: boolean;
}

/** The tree of who includes the active file, or of what it includes. */
export class IncludersView implements vscode.Disposable {
  private state: ViewState = { file: activeFile(), direction: 'includers', scope: 'all', pinned: false };
  /** The file that a click on a row opened. Looking through the tree must not move its root. */
  private visited: string | undefined;
  private readonly tree: RowTree;
  private readonly subscriptions: vscode.Disposable[];

  constructor(server: Server) {
    this.tree = new RowTree(ID, server, { root: () => this.root(), openCommand: OPEN_ROW });
    const actions: Record<string, () => Partial<ViewState>> = {
      switchToIncludes: () => ({ direction: 'includes' }),
      switchToIncluders: () => ({ direction: 'includers' }),
      pin: () => ({ pinned: true }),
      unpin: () => ({ pinned: false, file: activeFile() ?? this.state.file }),
      showThisBuild: () => ({ scope: 'build' }),
      showAllIncludes: () => ({ scope: 'all' }),
      refresh: () => ({ file: this.state.pinned ? this.state.file : (activeFile() ?? this.state.file) }),
    };
    this.subscriptions = [
      this.tree,
      ...Object.entries(actions).map(([name, change]) =>
        vscode.commands.registerCommand(`includeMap.${name}`, () => this.update(change())),
      ),
      vscode.commands.registerCommand(OPEN_ROW, (location: Location) => this.openRow(location)),
      vscode.window.onDidChangeActiveTextEditor(() => this.followEditor()),
    ];
    this.update({});
  }

  async show(file: vscode.Uri, direction: Direction): Promise<void> {
    this.update({ file, direction });
    await vscode.commands.executeCommand(`${ID}.focus`);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private root(): TreeQuery | string {
    const { file, direction, scope } = this.state;
    return file
      ? { kind: 'neighbours', uri: file.toString(), direction, scope }
      : 'Open a C file to see who includes it.';
  }

  private openRow(location: Location): Promise<void> {
    this.visited = vscode.Uri.parse(location.uri).toString();
    return openLocation(location, { preview: true, preserveFocus: true });
  }

  private followEditor(): void {
    const file = activeFile();
    if (!file || this.state.pinned || file.toString() === this.visited) return;
    this.visited = undefined;
    if (file.toString() !== this.state.file?.toString()) this.update({ file });
  }

  private update(change: Partial<ViewState>): void {
    const { file, direction, scope, pinned } = (this.state = { ...this.state, ...change });
    this.tree.view.title = direction === 'includers' ? 'Includers' : 'Includes';
    this.tree.view.description = [
      file && `of ${fileName(file)}`,
      scope === 'build' && 'this build',
      pinned && 'pinned',
    ]
      .filter(Boolean)
      .join(' · ');
    for (const [key, value] of Object.entries({ direction, scope, pinned }))
      void vscode.commands.executeCommand('setContext', `includeMap.${key}`, value);
    this.tree.reload();
  }
}
