/** Who declares each name, among the files of one reading. */
import { getOrCreate } from '../collections';
import type { Part, Reading } from './reading/reading';
import type { Declaration } from './summary';

export interface Provider {
  readonly part: Part;
  readonly declaration: Declaration;
  /** Another of the same key. */
  readonly next: Provider | undefined;
}

const known = new WeakMap<Reading, Providers>();

export class Providers {
  private readonly all: (Provider | undefined)[] = [undefined];
  /** By key: an index in `all`. */
  private readonly firsts: Int32Array;

  constructor({ vocabulary, parts }: Reading) {
    const { all } = this;
    const firsts = (this.firsts = new Int32Array(2 * vocabulary.size));
    for (let index = parts.length - 1; index >= 0; index--) {
      const part = parts[index]!;
      for (const declaration of part.segment.declarations)
        firsts[declaration.key] = all.push({ part, declaration, next: all[firsts[declaration.key]!] }) - 1;
    }
  }

  static of(reading: Reading): Providers {
    return getOrCreate(known, reading, () => new Providers(reading));
  }

  get count(): number {
    return this.all.length;
  }

  /** A small number for a key that has providers, and otherwise 0. */
  numberOf(key: number): number {
    return key < this.firsts.length ? this.firsts[key]! : 0;
  }

  first(key: number): Provider | undefined {
    return this.all[this.numberOf(key)];
  }

  list(key: number): Provider[] {
    const found: Provider[] = [];
    for (let provider = this.first(key); provider; provider = provider.next) found.push(provider);
    return found;
  }
}
