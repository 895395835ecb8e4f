import { keyIn, Role, roleOf } from '../../names/file-names';
import { KeyTable } from '../../names/key-table';
import { idOfKey, keyOf, type Vocabulary } from '../../names/vocabulary';

interface Definition {
  readonly entries: Int32Array;
  /** The index of its first entry after the name. */
  readonly body: number;
  /** The number of the definition of the same macro before it, or 0. */
  readonly previous: number;
}

/** By key: twice the number, from 1, of its latest definition, plus 1 if it has been expanded since. */
const latest = new KeyTable();

/** Lists what mentions expand to, by the macros defined so far. A macro is expanded once until it is defined anew. */
export class Expansions {
  private readonly definitions: Definition[] = [];
  private readonly pending: number[] = [];

  /** It reuses the table of the last one made, so it must not be kept over a `yield`. */
  constructor(vocabulary: Vocabulary) {
    latest.reset(vocabulary);
  }

  /** The entry at `index` names a macro. */
  define(entries: Int32Array, index: number): void {
    const body = index + 1;
    if (body === entries.length || roleOf(entries[body]!) !== Role.InMacro) return;
    const key = keyIn(entries[index]!);
    latest.set(key, 2 * this.definitions.push({ entries, body, previous: latest.get(key) >> 1 }));
  }

  /** Drops the rest of a list that was not followed to its end. */
  abandon(): void {
    this.pending.length = 0;
  }

  /** The entry to go on with. A list begins with the mention itself. */
  next(entry: number): number | undefined {
    const key = keyOf(idOfKey(keyIn(entry)));
    const state = latest.get(key);
    if (state > 0 && state % 2 === 0) {
      latest.set(key, state + 1);
      for (let number = state >> 1; number > 0;) {
        const { entries, body, previous } = this.definitions[number - 1]!;
        for (let index = body; index < entries.length && roleOf(entries[index]!) === Role.InMacro; index++)
          this.pending.push(entries[index]!);
        number = previous;
      }
    }
    return this.pending.pop();
  }
}
