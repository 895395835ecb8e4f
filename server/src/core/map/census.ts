/** Questions that touch most of the map. They read its rows, and so make no object for an include. */
import { NONE } from '../collections';
import type { File } from '../files/nodes';
import { Marks } from '../marks';
import type { Link } from '../resolve/link';
import type { WrittenName } from '../resolve/written-name';
import type { IncludeMap } from './include-map';
import { rowsOf } from './include-table';
import type { Include, State } from './records';

export type StateTest = (state: State) => boolean;

export function countIncludes({ records, table }: IncludeMap, file: File, counts: StateTest): number {
  const { firstRow, endRow } = records.of(file);
  let count = 0;
  for (let row = firstRow; row < endRow; row++) if (counts(table.state(row))) count++;
  return count;
}

export function includesWhere(
  { records, table }: IncludeMap,
  file: File,
  isWanted: (link: Link) => boolean,
): readonly Include[] {
  const rows = rowsOf(records.of(file)).filter((row) => isWanted(table.link(row)));
  return rows.length > 0 ? rows.map((row) => table.view(row)) : NONE;
}

/** Some lines, of which a lens wants only the count. Void after the next change. */
export interface Selection {
  readonly fileCount: number;
  lines(): Include[];
}

/** Of the live lines that are guessed to mean a file. */
export function selectGuesses(
  { tree, table, edges }: IncludeMap,
  file: File,
  isWanted: (name: WrittenName, includerId: number) => boolean,
): Selection {
  const includers = Marks.borrow(tree.files.length);
  const rows: number[] = [];
  for (const row of edges.rowsTo(file.id)) {
    if (table.link(row).resolution !== 'guessed' || !isWanted(table.name(row), table.fileId(row))) continue;
    rows.push(row);
    includers.add(table.fileId(row));
  }
  return { fileCount: includers.count, lines: () => rows.map((row) => table.view(row)) };
}

/** Counts the workspace files that include a file. One counter serves for any number of files. */
export function includerCounter(
  { tree, records, table, edges }: IncludeMap,
  counts: StateTest,
): (file: File) => number {
  const lastSeenFor = new Int32Array(tree.files.length).fill(-1);
  return (file) => {
    let count = 0;
    for (const row of edges.rowsTo(file.id)) {
      const id = table.fileId(row);
      if (lastSeenFor[id] === file.id || !records.isCounted(id) || !counts(table.state(row))) continue;
      lastSeenFor[id] = file.id;
      count++;
    }
    return count;
  };
}

/** The workspace files that reach a file, over every branch. */
export function countTransitiveIncluders({ tree, edges, records }: IncludeMap, file: File): number {
  const reached = Marks.borrow(tree.files.length);
  reached.add(file.id);
  let count = 0;
  for (let index = 0; index < reached.count; index++) {
    const id = reached.at(index);
    if (index > 0 && records.isCounted(id)) count++;
    edges.collectIncluderIds(id, reached);
  }
  return count;
}
