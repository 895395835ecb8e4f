import { getOrCreate } from '../../core/collections';
import { byPath, type File } from '../../core/files/nodes';
import { byFolder, type Fold, splitFolders } from '../../core/map/folding';
import type { IncludeMap } from '../../core/map/include-map';
import { formatNumber, printable } from '../../core/text';
import type { Row, TreeQuery } from '../../protocol';

/** A level with more rows than this is grouped by folder; a folder with more than a page of files is paged. */
const MOST_UNGROUPED = 100;
const PAGE = 250;

/** A list that is remembered is grouped once, however many of its folders are opened. */
const grouped = new WeakMap<readonly unknown[], Fold<unknown>[]>();

export interface Level<Item> {
  readonly items: readonly Item[];
  readonly fileOf: (item: Item) => File;
  readonly rowOf: (item: Item) => Row;
  /** Orders the items of one file. */
  readonly tieBreak?: (first: Item, second: Item) => number;
}

/** The rows for the part of a level that a query asks for. Only the rows that are shown are ever made. */
export function groupedRows<Item>(
  map: IncludeMap,
  query: TreeQuery,
  { items, fileOf, rowOf, tieBreak }: Level<Item>,
): Row[] {
  const { folder = '', page } = query.part ?? {};
  const groups = getOrCreate(grouped, items, () => byFolder(map, items, fileOf)) as Fold<Item>[];
  const inside = groups.filter((group) => group.folder.startsWith(folder));
  const sorted = (some: readonly Item[]): Item[] =>
    some.toSorted((a, b) => byPath(fileOf(a), fileOf(b)) || (tieBreak?.(a, b) ?? 0));
  const count = inside.reduce((sum, group) => sum + group.items.length, 0);
  if (count <= MOST_UNGROUPED) return sorted(inside.flatMap((group) => group.items)).map(rowOf);

  const { folds, loose } = splitFolders(inside);
  const files = sorted(loose);
  const pageOf = (number: number): Item[] => files.slice(number * PAGE, (number + 1) * PAGE);
  if (page !== undefined) return pageOf(page).map(rowOf);
  const folderRows = folds.map((fold): Row => {
    const label = printable(fold.folder.slice(folder.length, -1));
    return {
      label,
      description: formatNumber(fold.items.length),
      icon: 'folder',
      children: { ...query, part: { folder: fold.folder } },
    };
  });
  if (files.length <= PAGE) return [...folderRows, ...files.map(rowOf)];
  const pageRows = pagesOf(files.length).map((number): Row => {
    const own = pageOf(number);
    const label = printable(`${fileOf(own[0]!).name} … ${fileOf(own.at(-1)!).name}`);
    return {
      label,
      description: formatNumber(own.length),
      icon: 'files',
      children: { ...query, part: { folder, page: number } },
    };
  });
  return [...folderRows, ...pageRows];
}

/** The same for a ranking, whose order must stay: its first page, and a row for each further one. */
export function rankedRows<Item>(
  query: TreeQuery,
  items: readonly Item[],
  rowOf: (item: Item) => Row,
): Row[] {
  const page = query.part?.page ?? 0;
  const rows = items.slice(page * PAGE, (page + 1) * PAGE).map(rowOf);
  const further = (query.part ? [] : pagesOf(items.length).slice(1)).map((number): Row => {
    const label = `${formatNumber(number * PAGE + 1)} to ${formatNumber(Math.min(items.length, (number + 1) * PAGE))}`;
    return { label, icon: 'files', children: { ...query, part: { folder: '', page: number } } };
  });
  return [...rows, ...further];
}

function pagesOf(count: number): number[] {
  return Array.from({ length: Math.ceil(count / PAGE) }, (_, number) => number);
}
