import { Space, type Vocabulary } from './vocabulary';

/**
 * A positive integer for each of some keys, and 0 for the rest. It is made to be reused: a `Map` takes many
 * times as long to fill, and a new array the size of the vocabulary as long to clear.
 */
export class KeyTable {
  /** In the order in which they were first set. */
  readonly keys: number[] = [];
  private values = new Int32Array(0);

  /** Empties it, and makes room for every key that there is now. */
  reset({ size }: Vocabulary): void {
    for (const key of this.keys) this.values[key] = 0;
    this.keys.length = 0;
    const needed = size * Space.Count;
    if (this.values.length < needed) this.values = new Int32Array(needed + (needed >> 2));
  }

  get(key: number): number {
    return this.values[key]!;
  }

  set(key: number, value: number): void {
    if (this.values[key] === 0) this.keys.push(key);
    this.values[key] = value;
  }
}
