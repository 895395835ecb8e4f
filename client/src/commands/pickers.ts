import * as vscode from 'vscode';
import { type ListQuery, ListRequest, type Row } from '../../../server/src/protocol';
import { activeFile, openLocation } from '../locations';
import type { Server } from '../server';
import type { ResultsView } from '../views/results-view';
import { searchTextOf, sharedFolders } from './matching';
import { type Choice, pick, withoutIcons } from './quick-pick';

interface RowItem extends Choice {
  readonly row: Row;
}

function toItem(row: Row): RowItem {
  if (row.icon === 'heading') return { row, label: row.label, kind: vscode.QuickPickItemKind.Separator };
  return {
    row,
    label: withoutIcons(row.label),
    description: row.description && withoutIcons(row.description),
    searchText: searchTextOf(row),
  };
}

interface PickOptions {
  readonly title?: string;
  /** Offered above the server's rows. */
  readonly first?: readonly Row[];
  /** Where a button sends the rows that fit what is typed. */
  readonly results?: ResultsView;
}

export async function pickRow(
  server: Server,
  query: ListQuery,
  { title, first = [], results }: PickOptions = {},
): Promise<Row | undefined> {
  const picked = await pick({ title: title ?? 'Include Map', first: first.map(toItem) }, async (token) => {
    const list = await server.ask(ListRequest, query, token);
    const rows =
      query.kind === 'allFiles' || query.kind === 'viewpoints' ? likeliestFirst(list.rows) : list.rows;
    return {
      title: title ?? list.title,
      placeholder: list.message,
      items: [...first, ...rows].map(toItem),
      button: results && {
        tooltip: 'Show in Results',
        run: (filter: string) => results.show({ query, list, filter: filter.trim() || undefined }),
      },
    };
  });
  return picked?.[0]?.row;
}

/** The files that are open, and then those nearest to the active one. */
function likeliestFirst(rows: readonly Row[]): Row[] {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  const open = new Set(
    tabs.flatMap(({ input }) => (input instanceof vscode.TabInputText ? input.uri.toString() : [])),
  );
  const active = activeFile()?.toString() ?? '';
  const rankOf = ({ uri = '' }: Row): number =>
    open.has(uri) && uri !== active ? Number.MAX_SAFE_INTEGER : sharedFolders(uri, active);
  return rows
    .map((row) => ({ row, rank: rankOf(row) }))
    .sort((a, b) => b.rank - a.rank)
    .map(({ row }) => row);
}

/** Shows a searchable list, and opens what is chosen. */
export async function showList(server: Server, query: ListQuery, results: ResultsView): Promise<void> {
  const row = await pickRow(server, query, { results });
  if (row?.location) await openLocation(row.location);
}

/** What a command gets: a URI from a menu, its text from a link or a lens, a row from a tree, or nothing. */
export type FileArgument = vscode.Uri | string | Row | undefined;

export function namedFile(argument: FileArgument): vscode.Uri | undefined {
  if (argument instanceof vscode.Uri) return argument;
  const uri = typeof argument === 'string' ? argument : argument?.uri;
  return uri === undefined ? undefined : vscode.Uri.parse(uri);
}

/** The file that was named, or else the active one, or else one that the user picks. */
export async function chooseFile(
  server: Server,
  argument: FileArgument,
  title: string,
): Promise<vscode.Uri | undefined> {
  return (
    namedFile(argument) ?? activeFile() ?? namedFile(await pickRow(server, { kind: 'allFiles' }, { title }))
  );
}

export async function pickFolder(): Promise<vscode.WorkspaceFolder | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  return folders.length === 1 ? folders[0] : vscode.window.showWorkspaceFolderPick();
}
