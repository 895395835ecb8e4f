import { compareText, groupBy } from '../collections';
import type { File } from '../files/nodes';
import { childPath } from '../files/paths';
import type { IncludeMap } from '../map/include-map';

export interface Fold<Item> {
  /** The label of the folder that holds all the items, with a slash at its end. */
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

/** The items of each folder. There are far fewer folders than files, so the work on paths is done on these. */
export function byFolder<Item>(
  map: IncludeMap,
  items: readonly Item[],
  fileOf: (item: Item) => File,
): Fold<Item>[] {
  return [...groupBy(items, (item) => fileOf(item).folder)].map(([folder, own]) => {
    const label = map.layout.label(folder);
    return { folder: label === '.' ? '' : childPath(label, ''), items: own };
  });
}

/** Splits items by the subfolders of the deepest folder that holds them all. */
export function splitFolders<Item>(folders: readonly Fold<Item>[]): Folded<Item> {
  const top = commonFolder(folders);
  const folds: Fold<Item>[] = [];
  let loose: Item[] = [];
  for (const [step, group] of groupBy(folders, ({ folder }) =>
    folder.slice(top.length, folder.indexOf('/', top.length) + 1),
  )) {
    const items: Item[] = [];
    for (const member of group) for (const item of member.items) items.push(item);
    if (step !== '' && items.length > 1) folds.push({ folder: commonFolder(group), items });
    else if (step !== '') loose.push(items[0]!);
    else loose = loose.concat(items);
  }
  return { top, folds: folds.sort((a, b) => compareText(a.folder, b.folder)), loose };
}

function commonFolder(folders: readonly Fold<unknown>[]): string {
  let common = folders[0]?.folder ?? '';
  for (const { folder } of folders) {
    while (!folder.startsWith(common)) common = common.slice(0, common.slice(0, -1).lastIndexOf('/') + 1);
  }
  return common;
}
