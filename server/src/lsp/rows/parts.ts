import { compareText } from '../../core/collections';
import { basename } from '../../core/files/paths';
import { foldByFolder } from '../../core/queries/folding';
import { formatNumber, printable } from '../../core/text';
import type { Row, TreeQuery } from '../../protocol';

/** A level with more rows than this is grouped by folder; a folder with more than a page of files is paged. */
const MOST_UNGROUPED = 100;
const PAGE = 250;

export interface Level<Item> {
  readonly items: readonly Item[];
  readonly pathOf: (item: Item) => string;
  readonly rowOf: (item: Item) => Row;
  /** Orders the items of one file. */
  readonly tieBreak?: (first: Item, second: Item) => number;
}

/** The rows for the part of a level that a query asks for. Only the rows that are shown are ever made. */
export function groupedRows<Item>(query: TreeQuery, { items, pathOf, rowOf, tieBreak }: Level<Item>): Row[] {
  const { folder = '', page } = query.part ?? {};
  const inside = items
    .map((item) => ({ item, path: pathOf(item) }))
    .filter(({ path }) => path.startsWith(folder));
  const sorted = (entries: readonly (typeof inside)[number][]): typeof inside =>
    entries.toSorted((a, b) => compareText(a.path, b.path) || (tieBreak?.(a.item, b.item) ?? 0));
  if (inside.length <= MOST_UNGROUPED) return sorted(inside).map(({ item }) => rowOf(item));

  const { folds, loose } = foldByFolder(inside, ({ path }) => path);
  const files = sorted(loose);
  const pageOf = (number: number): typeof inside => files.slice(number * PAGE, (number + 1) * PAGE);
  if (page !== undefined) return pageOf(page).map(({ item }) => rowOf(item));
  const folderRows = folds.map((fold): Row => {
    const label = printable(fold.folder.slice(folder.length, -1));
    return {
      label,
      description: formatNumber(fold.items.length),
      icon: 'folder',
      children: { ...query, part: { folder: fold.folder } },
    };
  });
  if (files.length <= PAGE) return [...folderRows, ...files.map(({ item }) => rowOf(item))];
  const pageRows = pagesOf(files.length).map((number): Row => {
    const own = pageOf(number);
    const label = printable(`${basename(own[0]!.path)} … ${basename(own.at(-1)!.path)}`);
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
