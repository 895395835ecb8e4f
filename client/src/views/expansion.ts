import * as vscode from 'vscode';
import type { Remembered } from '../memory';

const MOST_REMEMBERED = 2000;

/** Which rows the user has opened or closed. VS Code forgets that as soon as a row leaves the view. */
export class Expansion implements vscode.Disposable {
  private readonly isOpen: Map<string, boolean>;
  private readonly subscription: vscode.Disposable;

  constructor(
    view: vscode.TreeView<{ readonly id: string }>,
    private readonly stored: Remembered<[string, boolean][]>,
  ) {
    this.isOpen = new Map(stored.get());
    this.subscription = vscode.Disposable.from(
      view.onDidExpandElement(({ element }) => this.note(element.id, true)),
      view.onDidCollapseElement(({ element }) => this.note(element.id, false)),
    );
  }

  stateOf(id: string, byDefault = false): vscode.TreeItemCollapsibleState {
    const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    return (this.isOpen.get(id) ?? byDefault) ? Expanded : Collapsed;
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private note(id: string, isOpen: boolean): void {
    // The most recent goes last, so the oldest is forgotten first.
    this.isOpen.delete(id);
    this.isOpen.set(id, isOpen);
    if (this.isOpen.size > MOST_REMEMBERED) this.isOpen.delete(this.isOpen.keys().next().value!);
    this.stored.set([...this.isOpen]);
  }
}
