import * as vscode from 'vscode';
import type { Row } from '../../../server/src/protocol';

/** How a row looks in any of our trees. `onClick` is the command that a click runs. */
export function treeItemOf(
  { id, label, description, tooltip, uri, icon }: Omit<Row, 'children'> & { readonly id: string },
  collapsibleState: vscode.TreeItemCollapsibleState | undefined,
  onClick: vscode.Command | undefined,
): vscode.TreeItem {
  return {
    id,
    label,
    description,
    tooltip: tooltip ?? [label, description].filter(Boolean).join('\n'),
    collapsibleState,
    resourceUri: uri === undefined ? undefined : vscode.Uri.parse(uri),
    iconPath: iconOf(icon),
    contextValue: uri === undefined ? undefined : 'file',
    command: onClick,
  };
}

function iconOf(icon: string): vscode.ThemeIcon | undefined {
  if (icon === 'heading') return undefined;
  return icon === 'file'
    ? vscode.ThemeIcon.File
    : new vscode.ThemeIcon(icon === 'folder' ? 'symbol-folder' : icon);
}
