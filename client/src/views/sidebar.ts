import * as vscode from 'vscode';
import { Remembered } from '../memory';

/**
 * Our views are hidden until the extension starts, so that they stay out of windows with no C. After a reload VS Code
 * therefore finds no sidebar of ours to show, and we bring back the one that was open.
 */
export function keepSidebar(
  state: vscode.Memento,
  views: Readonly<Record<string, vscode.TreeView<unknown>>>,
): vscode.Disposable {
  const shown = new Remembered<string>(state, 'shownView');
  const id = shown.get();
  if (id !== undefined && id in views)
    void vscode.commands.executeCommand(`${id}.focus`, { preserveFocus: true });
  const note = (): void => shown.set(Object.keys(views).find((each) => views[each]!.visible));
  return vscode.Disposable.from(...Object.values(views).map((view) => view.onDidChangeVisibility(note)));
}
