import { grown } from '../collections';

/** Rows are stored plus one, so that a new array holds none. */
const enum Neighbour {
  Next,
  Previous,
  Count,
}

/**
 * Rows linked into a chain for each integer key; a row is in one chain at most. Adding takes a fraction of the
 * time and memory that it takes in `RowLists`, and walking takes longer, so this is for what is seldom asked.
 */
export class RowChains {
  /** By key. */
  private firsts: Int32Array = new Int32Array(1024);
  /** By row. */
  private neighbours: Int32Array = new Int32Array(1024);

  isEmpty(key: number): boolean {
    return !this.firsts[key];
  }

  rows(key: number): number[] {
    const rows: number[] = [];
    for (let next = this.firsts[key]; next; next = this.neighbours[placeOf(next - 1, Neighbour.Next)])
      rows.push(next - 1);
    return rows.reverse();
  }

  add(key: number, row: number): void {
    if (key >= this.firsts.length) this.firsts = grown(this.firsts, key + 1);
    const end = placeOf(row, Neighbour.Count);
    if (end > this.neighbours.length) this.neighbours = grown(this.neighbours, end);
    this.connect(key, row + 1, this.firsts[key]!);
    this.connect(key, 0, row + 1);
  }

  remove(key: number, row: number): void {
    const { neighbours } = this;
    this.connect(
      key,
      neighbours[placeOf(row, Neighbour.Previous)]!,
      neighbours[placeOf(row, Neighbour.Next)]!,
    );
  }

  private connect(key: number, previous: number, next: number): void {
    if (previous) this.neighbours[placeOf(previous - 1, Neighbour.Next)] = next;
    else this.firsts[key] = next;
    if (next) this.neighbours[placeOf(next - 1, Neighbour.Previous)] = previous;
  }
}

function placeOf(row: number, neighbour: Neighbour): number {
  return row * Neighbour.Count + neighbour;
}
