import { getOrCreate, groupBy, grown, NONE } from '../collections';
import { type Link, MISSING } from '../resolve/link';
import type { WrittenName } from '../resolve/written-name';
import { type IncludeKeyword, KEYWORDS } from '../scan/keywords';
import { Cell, type FileScan, includeCountOf, NO_TEXT, placementIn } from '../scan/scan';
import type { Edges } from './edges';
import type { NameTable } from './name-table';
import { createInclude, type FileRecord, type Include, type Records, type State } from './records';

const enum Column {
  File,
  Name,
  Keyword,
  State,
  Count,
}

/** The first two are in the order of a scan's `Dead` cell. */
const STATES: readonly State[] = ['unknown', 'dead', 'active', 'inactive'];

/**
 * Every include directive of the map, as a row of integers and a link. A file's rows stand together, in the
 * order of its lines. An `Include` is a row as an object: made when a question first needs it, then kept in step.
 */
export class IncludeTable {
  private cells: Int32Array = new Int32Array(1024);
  /** By row. */
  private readonly links: Link[] = [];
  private readonly includes: (Include | undefined)[] = [];
  /** The first rows of the runs that are free, by their length. */
  private readonly free = new Map<number, number[]>();

  constructor(
    private readonly records: Records,
    private readonly names: NameTable,
    private readonly edges: Edges,
  ) {}

  fileId(row: number): number {
    return this.cells[row * Column.Count + Column.File]!;
  }

  name(row: number): WrittenName {
    return this.names.numbered(this.cells[row * Column.Count + Column.Name]!);
  }

  keyword(row: number): IncludeKeyword {
    return KEYWORDS[this.cells[row * Column.Count + Column.Keyword]!] as IncludeKeyword;
  }

  state(row: number): State {
    return STATES[this.cells[row * Column.Count + Column.State]!]!;
  }

  link(row: number): Link {
    return this.links[row]!;
  }

  isConditional({ scan, firstRow }: FileRecord, row: number): boolean {
    return scan.batch.numbers[scan.start + (row - firstRow) * Cell.Count + Cell.Condition] !== NO_TEXT;
  }

  /** The one place where a row's link and state are set. A dead row stays dead. */
  set(row: number, link: Link, state: State): void {
    const old = this.links[row]!;
    const include = this.keptInclude(row);
    this.links[row] = link;
    if (include) include.link = link;
    if (this.state(row) === 'dead') return;
    this.cells[row * Column.Count + Column.State] = STATES.indexOf(state);
    if (include) include.state = state;
    if (old !== link) this.edges.relink(row, this.fileId(row), old, link);
  }

  includeAt(row: number): Include {
    while (this.includes.length <= row) this.includes.push(undefined);
    return (this.includes[row] ??= this.createInclude(row));
  }

  glanceAt(row: number): Include {
    return this.keptInclude(row) ?? this.createInclude(row);
  }

  includesOf(record: FileRecord): readonly Include[] {
    if (record.firstRow === record.endRow) return NONE;
    return (record.includes ??= rowsOf(record).map((row) => this.includeAt(row)));
  }

  /** Takes in a scan that has the same includes as the file's last one. */
  move(record: FileRecord, scan: FileScan): void {
    record.scan = scan;
    for (let row = record.firstRow; row < record.endRow; row++) {
      const include = this.keptInclude(row);
      if (include) Object.assign(include, placementIn(scan, row - record.firstRow));
    }
  }

  replace(record: FileRecord, scan: FileScan): void {
    const oldRows = rowsOf(record);
    record.scan = scan;
    record.includes = undefined;
    this.addRows(record);
    if (oldRows.length === 0) return;
    this.inheritLinks(rowsOf(record), oldRows);
    this.removeRows(oldRows);
  }

  private addRows(record: FileRecord): void {
    const { scan, file } = record;
    const count = includeCountOf(scan);
    record.firstRow = this.allocate(count);
    record.endRow = record.firstRow + count;
    const { cells, names } = this;
    const { numbers } = scan.batch;
    const nameOf = names.translator(scan.spellings);
    for (let row = record.firstRow, at = scan.start; at < scan.end; row++, at += Cell.Count) {
      const name = nameOf(numbers[at + Cell.Spelling]!);
      cells[row * Column.Count + Column.File] = file.id;
      cells[row * Column.Count + Column.Name] = name.number;
      cells[row * Column.Count + Column.Keyword] = numbers[at + Cell.Keyword]!;
      cells[row * Column.Count + Column.State] = numbers[at + Cell.Dead]!;
      names.add(name, row);
    }
  }

  /** Until the folder is linked again, a line that is still there leads where it did. */
  private inheritLinks(rows: readonly number[], oldRows: readonly number[]): void {
    const live = groupBy(oldRows.filter((row) => this.state(row) !== 'dead').reverse(), (row) =>
      this.name(row),
    );
    for (const row of rows) {
      const old = live.get(this.name(row))?.pop();
      if (old !== undefined) this.set(row, this.link(old), this.state(old));
    }
  }

  private removeRows(rows: readonly number[]): void {
    for (const row of rows) {
      if (this.keptInclude(row)) this.includes[row] = undefined;
      this.set(row, MISSING, 'unknown');
      this.names.remove(this.name(row), row);
    }
    getOrCreate(this.free, rows.length, () => []).push(rows[0]!);
  }

  private allocate(count: number): number {
    const reused = this.free.get(count)?.pop();
    if (reused !== undefined) return reused;
    const first = this.links.length;
    for (let index = 0; index < count; index++) this.links.push(MISSING);
    const length = this.links.length * Column.Count;
    if (length > this.cells.length) this.cells = grown(this.cells, length);
    return first;
  }

  private keptInclude(row: number): Include | undefined {
    return row < this.includes.length ? this.includes[row] : undefined;
  }

  private createInclude(row: number): Include {
    const { file, scan, firstRow } = this.records.withId(this.fileId(row));
    const place = placementIn(scan, row - firstRow);
    return createInclude(file, this.keyword(row), this.name(row), this.state(row), place, this.link(row));
  }
}

export function rowsOf({ firstRow, endRow }: FileRecord): readonly number[] {
  if (firstRow === endRow) return NONE;
  const rows: number[] = [];
  for (let row = firstRow; row < endRow; row++) rows.push(row);
  return rows;
}
