import * as vscode from 'vscode';
import { type Row, type Rows, type TreeQuery, TreeRequest } from '../../../server/src/protocol';
import { Remembered } from '../memory';
import type { Server } from '../server';
import { Expansion } from './expansion';
import { withIds } from './row-ids';
import { ShownLevels } from './shown-levels';
import { treeItemOf } from './tree-item';

export interface RowSource {
  /** What the top level shows, or why it shows nothing. */
  root(): TreeQuery | string;
  /** The command that a click runs, with the row's location. */
  readonly openCommand: string;
  /** Is told of each answer for the top level. */
  onAnswer?(answer: Rows): void;
}

type Node = Row & { readonly id: string };

/** A tree view of rows that the server makes, one level at a time. It asks only while it can be seen. */
export class RowTree implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  readonly view: vscode.TreeView<Node>;
  private readonly expansion: Expansion;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly subscriptions: vscode.Disposable[];
  private readonly levels = new ShownLevels(
    (query) => this.ask(query),
    () => this.changed.fire(),
  );
  private loading = new vscode.CancellationTokenSource();

  constructor(
    private readonly id: string,
    private readonly server: Server,
    state: vscode.Memento,
    private readonly source: RowSource,
  ) {
    this.view = vscode.window.createTreeView(id, { treeDataProvider: this, showCollapseAll: false });
    this.view.message = 'Starting…';
    this.expansion = new Expansion(this.view, new Remembered(state, `${id}.expansion`));
    this.subscriptions = [
      this.view,
      this.changed,
      this.expansion,
      server.onDidChangeMap(() => this.followMap()),
    ];
  }

  /** For a new root: the answers that are on their way are for the old one. */
  reload(): void {
    this.loading.cancel();
    this.loading = new vscode.CancellationTokenSource();
    this.levels.forget();
  }

  async getChildren(parent?: Node): Promise<Node[]> {
    const query = parent ? parent.children : this.source.root();
    const { token } = this.loading;
    const answer = typeof query === 'object' ? await this.levels.get(query) : { rows: [], message: query };
    if (token.isCancellationRequested) return [];
    if (!parent) {
      this.view.message = answer.message;
      this.source.onAnswer?.(answer);
    }
    const subject = typeof query === 'object' && query.kind === 'neighbours' && query.uri;
    return withIds(parent?.id ?? `${subject} ${answer.direction}`, answer.rows);
  }

  getTreeItem(row: Node): vscode.TreeItem {
    const { id, location, children } = row;
    const onClick = location && { title: 'Open', command: this.source.openCommand, arguments: [location] };
    const item = treeItemOf(row, children && this.expansion.stateOf(id), row.command ?? onClick);
    // A section of the Overview has a button that opens it as a searchable list.
    const section = children?.kind === 'overview' && !children.part && children.section;
    return section ? { ...item, contextValue: section } : item;
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private followMap(): void {
    if (!this.view.visible) return this.levels.forget();
    void vscode.window.withProgress({ location: { viewId: this.id } }, () => this.levels.renew());
  }

  private ask(query: TreeQuery): Promise<Rows> {
    return this.server.ask(TreeRequest, query, this.loading.token).catch(() => ({
      rows: [],
      message: 'The language server did not answer. See Include Map: Show Log.',
    }));
  }
}
