import { grown } from '../collections';
import { keyIn } from './file-names';
import { Space, type Vocabulary } from './vocabulary';

/**
 * A row of integers for each of some keys, and zeros for the rest. It is made to be reused: a `Map` takes many
 * times as long to fill, and a new array the size of the vocabulary as long to clear.
 */
export class KeyTable {
  /** How many keys have been set. */
  size = 0;
  /** By key: where its row starts. The first row belongs to all that have none. */
  private starts = new Int32Array(0);
  private cells: Int32Array = new Int32Array(1024);
  private order: Int32Array = new Int32Array(1024);

  constructor(private readonly columns = 1) {}

  /** In the order in which they were first set. */
  get keys(): Int32Array {
    return this.order.subarray(0, this.size);
  }

  /** Empties it, and makes room for every key that there is now. */
  reset(vocabulary: Vocabulary): void {
    for (let index = 0; index < this.size; index++) this.starts[this.order[index]!] = 0;
    this.cells.fill(0, 0, (this.size + 1) * this.columns);
    this.size = 0;
    const needed = vocabulary.size * Space.Count;
    if (this.starts.length < needed) this.starts = new Int32Array(needed + (needed >> 2));
  }

  has(key: number): boolean {
    return this.starts[key]! > 0;
  }

  /** The index of the first entry from `start` on whose key it has, or else `end`. */
  seek(entries: Int32Array, start: number, end: number): number {
    const { starts } = this;
    let index = start;
    while (index < end && !starts[keyIn(entries[index]!)]) index++;
    return index;
  }

  get(key: number, column = 0): number {
    return this.cells[this.starts[key]! + column]!;
  }

  set(key: number, value: number, column = 0): void {
    const start = this.starts[key] || this.addRow(key);
    this.cells[start + column] = value;
  }

  private addRow(key: number): number {
    if (this.size === this.order.length) this.order = grown(this.order, this.size + 1);
    this.order[this.size++] = key;
    const start = this.size * this.columns;
    if (start + this.columns > this.cells.length) this.cells = grown(this.cells, start + this.columns);
    return (this.starts[key] = start);
  }
}
