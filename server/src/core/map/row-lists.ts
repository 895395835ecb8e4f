import { getOrCreate, grown } from '../collections';
import type { Marks } from '../marks';

const enum Header {
  Start,
  Length,
  Capacity,
  Count,
}

const EMPTY = new Int32Array(0);

/**
 * Lists of rows by an integer key, each a stretch of one shared array, since a walk along linked rows misses
 * the cache at every step. A row is in one list at most. What is returned is void after the next change.
 */
export class RowLists {
  private headers: Int32Array = new Int32Array(1024);
  /** The rows, and in step with them the ids of their files. */
  private entries: Int32Array = new Int32Array(1024);
  private owners: Int32Array = new Int32Array(1024);
  private used = 0;
  /** By row: its place in its list. */
  private places: Int32Array = new Int32Array(1024);
  /** The starts of the stretches that lists have outgrown, by capacity. */
  private readonly free = new Map<number, number[]>();

  lengthOf(key: number): number {
    const header = key * Header.Count;
    return header < this.headers.length ? this.headers[header + Header.Length]! : 0;
  }

  rows(key: number): Int32Array {
    const length = this.lengthOf(key);
    if (length === 0) return EMPTY;
    const start = this.startOf(key);
    return this.entries.subarray(start, start + length);
  }

  /** Adds the ids of the rows' files to the set. */
  collectFileIds(key: number, ids: Marks): void {
    const length = this.lengthOf(key);
    if (length > 0) ids.addStretch(this.owners, this.startOf(key), length);
  }

  add(key: number, row: number, fileId: number): void {
    const header = key * Header.Count;
    if (header + Header.Count > this.headers.length)
      this.headers = grown(this.headers, header + Header.Count);
    if (row >= this.places.length) this.places = grown(this.places, row + 1);
    const { headers } = this;
    const place = headers[header + Header.Length]!++;
    if (place === headers[header + Header.Capacity]) this.enlarge(header);
    this.put(headers[header + Header.Start]!, place, row, fileId);
  }

  /** The last row takes the freed place. */
  remove(key: number, row: number): void {
    const start = this.startOf(key);
    const last = start + --this.headers[key * Header.Count + Header.Length]!;
    this.put(start, this.places[row]!, this.entries[last]!, this.owners[last]!);
  }

  private startOf(key: number): number {
    return this.headers[key * Header.Count + Header.Start]!;
  }

  private put(start: number, place: number, row: number, fileId: number): void {
    this.entries[start + place] = row;
    this.owners[start + place] = fileId;
    this.places[row] = place;
  }

  private enlarge(header: number): void {
    const from = this.headers[header + Header.Start]!;
    const length = this.headers[header + Header.Capacity]!;
    const capacity = Math.max(2, 2 * length);
    const start = this.free.get(capacity)?.pop() ?? (this.used += capacity) - capacity;
    if (this.used > this.entries.length) {
      this.entries = grown(this.entries, this.used);
      this.owners = grown(this.owners, this.used);
    }
    const { entries, owners } = this;
    for (let place = 0; place < length; place++) {
      entries[start + place] = entries[from + place]!;
      owners[start + place] = owners[from + place]!;
    }
    if (length > 0) getOrCreate(this.free, length, () => []).push(from);
    this.headers[header + Header.Start] = start;
    this.headers[header + Header.Capacity] = capacity;
  }
}
