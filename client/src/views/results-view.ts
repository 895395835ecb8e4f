import * as vscode from 'vscode';
import { messageOf } from '../../../server/src/core/text';
import { type List, type ListQuery, ListRequest, type MoveReport } from '../../../server/src/protocol';
import { withoutIcons } from '../commands/quick-pick';
import { setContext } from '../context';
import { openLocation, previewLocation } from '../locations';
import type { Server } from '../server';
import { leavesOf, nest, type ResultNode } from './result-nodes';
import { treeItemOf } from './tree-item';

const ID = 'includeMap.results';
const OPEN_ROW = 'includeMap.openResultRow';
const MOST_REMEMBERED = 10;
/** A longer section starts closed, unless it is the first. */
const MOST_OPEN_ROWS = 30;
const STALE = 'The map has changed since this answer. Refresh to ask again.';

interface Result {
  /** Undefined for a report that cannot be asked for again. */
  readonly query: ListQuery | undefined;
  readonly list: List & Partial<MoveReport>;
  readonly nodes: readonly ResultNode[];
}

/** Holds the answer to a question while the user works through it. */
export class ResultsView implements vscode.TreeDataProvider<ResultNode>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(ID, { treeDataProvider: this });
  private readonly subscriptions: vscode.Disposable[];
  private current: Result | undefined;
  /** The most recent first. */
  private history: Result[] = [];
  private asking = new vscode.CancellationTokenSource();

  constructor(private readonly server: Server) {
    const commands: Record<string, () => unknown> = {
      nextResult: () => this.step(1),
      previousResult: () => this.step(-1),
      refreshResults: () => this.current?.query && this.ask(this.current.query),
      copyResults: () => this.copy(),
      showRecentResults: () => this.pickRecent(),
      clearResults: () => this.display(undefined),
      stopResults: () => this.display(this.history[0]),
    };
    this.subscriptions = [
      this.view,
      this.changed,
      ...Object.entries(commands).map(([name, run]) =>
        vscode.commands.registerCommand(`includeMap.${name}`, run),
      ),
      vscode.commands.registerCommand(OPEN_ROW, previewLocation),
      server.onDidChangeMap(() => this.describe()),
      server.onDidReportMove((report) => this.show(undefined, report)),
      vscode.workspace.onDidRenameFiles((event) => this.forgetUndone(event)),
    ];
  }

  /** Opens at once, and fills when the answer comes. A newer question cancels this one. */
  async ask(query: ListQuery): Promise<void> {
    this.display(undefined);
    const { token } = this.asking;
    this.view.message = 'Working…';
    const progress = this.server.onDidProgress((message) => {
      if (!token.isCancellationRequested) this.view.message = `Working… ${message}`;
    });
    void setContext({ isAsking: true });
    await this.reveal();
    try {
      const list = await vscode.window.withProgress({ location: { viewId: ID } }, () =>
        this.server.ask(ListRequest, query, token),
      );
      if (!token.isCancellationRequested) this.remember(query, list);
    } catch (error) {
      if (!token.isCancellationRequested) this.view.message = `There is no answer: ${messageOf(error)}`;
    } finally {
      progress.dispose();
      if (!token.isCancellationRequested) void setContext({ isAsking: false });
    }
  }

  async show(query: ListQuery | undefined, list: List): Promise<void> {
    this.remember(query, list);
    await this.reveal();
  }

  getChildren(parent?: ResultNode): ResultNode[] {
    return [...(parent?.members ?? this.current?.nodes ?? [])];
  }

  getParent({ parent }: ResultNode): ResultNode | undefined {
    return parent;
  }

  getTreeItem(node: ResultNode): vscode.TreeItem {
    const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;
    const { location, members, icon } = node;
    const isOpen =
      icon === 'heading' && (node === this.current?.nodes[0] || members.length <= MOST_OPEN_ROWS);
    const onClick = location && { title: 'Open', command: OPEN_ROW, arguments: [location] };
    return treeItemOf(node, members.length === 0 ? None : isOpen ? Expanded : Collapsed, onClick);
  }

  dispose(): void {
    this.asking.cancel();
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private remember(query: ListQuery | undefined, list: List): void {
    const result = { query, list, nodes: nest(list.rows) };
    const others = this.history.filter(
      (old) => !query || JSON.stringify(old.query) !== JSON.stringify(query),
    );
    this.history = [result, ...others].slice(0, MOST_REMEMBERED);
    this.display(result);
  }

  /** The report of a move goes when all that it moved is back. */
  private forgetUndone({ files }: vscode.FileRenameEvent): void {
    const key = (...uris: (vscode.Uri | string)[]): string =>
      uris.map((uri) => vscode.Uri.parse(String(uri))).join();
    const undone = new Set(files.map(({ oldUri, newUri }) => key(newUri, oldUri)));
    const stands = ({ list }: Result): boolean =>
      !list.renames?.every(({ oldUri, newUri }) => undone.has(key(oldUri, newUri)));
    this.history = this.history.filter(stands);
    if (this.current && !stands(this.current)) this.display(this.history[0]);
  }

  private display(result: Result | undefined): void {
    this.asking.cancel();
    this.asking = new vscode.CancellationTokenSource();
    this.current = result;
    void setContext({
      isAsking: false,
      hasResults: !!result,
      canRefreshResults: !!result?.query,
      hasRecentResults: this.history.length > 0,
    });
    this.view.message = undefined;
    this.describe();
    this.changed.fire();
  }

  /** The title is in the message, since a narrow view's heading has no room for it. */
  private describe(): void {
    const { query, list } = this.current ?? {};
    const isStale = query !== undefined && (this.server.revision ?? 0) > (list?.revision ?? Infinity);
    this.view.description = isStale ? 'out of date' : undefined;
    if (list)
      this.view.message = [`${list.title}.`, isStale ? STALE : list.message].filter(Boolean).join(' ');
  }

  /** The view takes no room until there is a question. */
  private async reveal(): Promise<void> {
    await setContext({ showsResults: true });
    await vscode.commands.executeCommand(`${ID}.focus`);
  }

  private async step(direction: 1 | -1): Promise<void> {
    const leaves = leavesOf(this.current?.nodes ?? []).filter(({ location }) => location);
    const [selected] = this.view.selection;
    const position = selected ? leaves.indexOf(leavesOf([selected])[0]!) : -1;
    const isBefore = position < 0 || selected!.members.length > 0;
    const next = leaves.at(
      (Math.max(0, position) + (isBefore && direction > 0 ? 0 : direction)) % leaves.length,
    );
    if (!next) return;
    await this.view.reveal(next, { select: true });
    await openLocation(next.location!, { preview: true });
  }

  private copy(): Thenable<void> {
    const { title = '', rows = [] } = this.current?.list ?? {};
    const lines = rows.map(({ icon, label, text }) => (icon === 'heading' ? `\n${label}:` : (text ?? label)));
    return vscode.env.clipboard.writeText(`${[title, ...lines].join('\n')}\n`);
  }

  private async pickRecent(): Promise<void> {
    const items = this.history.map((result) => ({ label: withoutIcons(result.list.title), result }));
    const picked = await vscode.window.showQuickPick(items, { title: 'Recent Results' });
    if (!picked) return;
    this.display(picked.result);
    await this.reveal();
  }
}
