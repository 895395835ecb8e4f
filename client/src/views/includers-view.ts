import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient';
import type { Direction, Rows, Scope, TreeQuery } from '../../../server/src/protocol';
import { setContext } from '../context';
import { activeFile, fileName, previewLocation } from '../locations';
import { Remembered } from '../memory';
import type { Server } from '../server';
import { RowTree } from './row-tree';

const ID = 'includeMap.includers';
const OPEN_ROW = 'includeMap.openRow';

interface ViewState {
  readonly file: vscode.Uri | undefined;
  /** From the view's buttons, for every file. */
  readonly chosen: Direction | undefined;
  /** From a command, for this file alone. With neither, the tree turns to includes where nothing includes the file. */
  readonly asked: Direction | undefined;
  readonly scope: Scope;
  readonly pinned: boolean;
}

type StoredState = Partial<Omit<ViewState, 'file'>> & { readonly file?: string };

/** The tree of who includes the active file, or of what it includes. */
export class IncludersView implements vscode.Disposable {
  private state: ViewState;
  private readonly stored: Remembered<StoredState>;
  /** The file that a click on a row opened. Looking through the tree must not move its root. */
  private visited: string | undefined;
  /** The one on screen. */
  private direction: Direction = 'includers';
  private readonly tree: RowTree;
  private readonly subscriptions: vscode.Disposable[];

  constructor(server: Server, memento: vscode.Memento) {
    this.stored = new Remembered(memento, ID);
    const { file, asked, chosen, scope = 'all', pinned = false } = this.stored.get() ?? {};
    const last = file === undefined ? undefined : vscode.Uri.parse(file);
    const shown = (pinned ? last : activeFile()) ?? last;
    this.state = {
      file: shown,
      asked: shown?.toString() === file ? asked : undefined,
      chosen,
      scope,
      pinned,
    };
    this.tree = new RowTree(ID, server, memento, {
      root: () => this.root(),
      openCommand: OPEN_ROW,
      onAnswer: (answer) => this.describe(answer),
    });
    const actions: Record<string, () => Partial<ViewState>> = {
      switchToIncludes: () => ({ chosen: 'includes', asked: undefined }),
      switchToIncluders: () => ({ chosen: 'includers', asked: undefined }),
      switchAutomatically: () => ({ chosen: undefined, asked: undefined }),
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

  get view(): vscode.TreeView<unknown> {
    return this.tree.view;
  }

  async show(file: vscode.Uri, direction: Direction): Promise<void> {
    this.update({ file, asked: direction });
    await vscode.commands.executeCommand(`${ID}.focus`);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private root(): TreeQuery | string {
    const { file, chosen, asked = chosen, scope } = this.state;
    return file
      ? { kind: 'neighbours', uri: file.toString(), direction: asked ?? 'includers', mayTurn: !asked, scope }
      : 'Open a C file to see who includes it.';
  }

  private openRow(location: Location): Promise<void> {
    this.visited = vscode.Uri.parse(location.uri).toString();
    return previewLocation(location);
  }

  private followEditor(): void {
    const file = activeFile();
    if (!file || this.state.pinned || file.toString() === this.visited) return;
    this.visited = undefined;
    if (file.toString() !== this.state.file?.toString()) this.update({ file });
  }

  private update(change: Partial<ViewState>): void {
    const isOtherFile = change.file && change.file.toString() !== this.state.file?.toString();
    this.state = { ...this.state, ...(isOtherFile && { asked: undefined }), ...change };
    this.stored.set({ ...this.state, file: this.state.file?.toString() });
    this.describe({});
    this.tree.reload();
  }

  private describe(answer: Pick<Rows, 'direction' | 'subject'>): void {
    const { file, chosen, asked = chosen, scope, pinned } = this.state;
    const { direction = asked ?? this.direction, subject = file && fileName(file) } = answer;
    this.direction = direction;
    this.tree.view.title = direction === 'includers' ? 'Includers' : 'Includes';
    this.tree.view.description = [
      subject && `of ${subject}`,
      scope === 'build' && 'this build',
      pinned && 'pinned',
    ]
      .filter(Boolean)
      .join(' · ');
    void setContext({ direction, scope, pinned, hasChosenDirection: !!chosen });
  }
}
