import * as vscode from 'vscode';
import { previewLocation } from '../locations';
import type { Server } from '../server';
import { RowTree } from './row-tree';

const OPEN_ROW = 'includeMap.openOverviewRow';

/** The lists that concern the whole workspace. Opening a file from here does move the Includers tree to it. */
export class OverviewView implements vscode.Disposable {
  private readonly tree: RowTree;
  private readonly command = vscode.commands.registerCommand(OPEN_ROW, previewLocation);

  constructor(server: Server, state: vscode.Memento) {
    this.tree = new RowTree('includeMap.overview', server, state, {
      root: () => ({ kind: 'overview' }),
      openCommand: OPEN_ROW,
    });
  }

  get view(): vscode.TreeView<unknown> {
    return this.tree.view;
  }

  dispose(): void {
    vscode.Disposable.from(this.tree, this.command).dispose();
  }
}
