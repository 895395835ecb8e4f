import { compareText, groupBy } from '../collections';

export interface Fold<Item> {
  /** The folder that holds all the items, with a slash at its end. */
  readonly folder: string;
  readonly items: readonly Item[];
}

export interface Folded<Item> {
  /** The folder that was split. */
  readonly top: string;
  readonly folds: readonly Fold<Item>[];
  /** The items directly in it, or alone in their subfolder. */
  readonly loose: readonly Item[];
}

/** Splits items by the subfolders of the deepest folder that holds them all. */
export function foldByFolder<Item>(items: readonly Item[], pathOf: (item: Item) => string): Folded<Item> {
  const entries = items.map((item) => ({ item, path: pathOf(item) }));
  const top = commonFolder(entries);
  const folds: Fold<Item>[] = [];
  const loose: Item[] = [];
  for (const [step, group] of groupBy(entries, ({ path }) =>
    path.slice(top.length, path.indexOf('/', top.length) + 1),
  )) {
    if (step !== '' && group.length > 1)
      folds.push({ folder: commonFolder(group), items: group.map(({ item }) => item) });
    else for (const { item } of group) loose.push(item);
  }
  return { top, folds: folds.sort((a, b) => compareText(a.folder, b.folder)), loose };
}

function commonFolder(entries: readonly { path: string }[]): string {
  const first = entries[0]?.path ?? '';
  let folder = first.slice(0, first.lastIndexOf('/') + 1);
  for (const { path } of entries) {
    while (!path.startsWith(folder)) folder = folder.slice(0, folder.slice(0, -1).lastIndexOf('/') + 1);
  }
  return folder;
}
