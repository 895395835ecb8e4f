/** Which of the workspace's headers declare a name. Nothing is read for it until the first question. */
import { type File, byPath } from '../files/nodes';
import { LIMITS } from '../limits';
import type { IncludeMap } from '../map/include-map';
import { slowQuery } from '../map/memos';
import type { Task } from '../task';
import { read } from './reading/read';
import { isPlainC, startAlone } from './reading/start';
import { Store } from './reading/store';
import { Declared, isWeak } from './summary';
import { keyOf } from './text/vocabulary';

/** A common type is written in thousands of headers. Those that are included most are looked at first. */
const MOST_PARSED_AFTER_A_FIND = 150;

const WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w$\x80-\xff]/.test(String.fromCharCode(byte))),
);

/** A Bloom filter of a text's words: one byte for sixteen of the text, and two bits for each word. */
function wordFilter(source: Buffer): Uint8Array {
  const filter = new Uint8Array(16 + (source.length >> 4));
  eachBit(source, filter.length, (byte, mask) => (filter[byte]! |= mask));
  return filter;
}

function eachBit(source: Buffer, size: number, visit: (byte: number, mask: number) => void): void {
  for (let at = 0, hash = 0; at <= source.length; at++) {
    if (at < source.length && WORD[source[at]!]) hash = Math.imul(hash ^ source[at]!, 0x01000193) | 1;
    else if (hash !== 0) {
      visit((hash >>> 4) % size, 1 << ((hash >>> 1) & 7));
      visit((Math.imul(hash, 0x9e3779b1) >>> 4) % size, 1 << (hash >>> 29));
      hash = 0;
    }
  }
}

export interface Declarer {
  readonly file: File;
  /** It says that it is not to be included directly. */
  readonly isPrivate: boolean;
}

/** `asTag` is undefined if either kind of name will do. */
export const headersDeclaring = slowQuery(
  ['links', 'texts'],
  function* (map: IncludeMap, name: string, asTag: boolean | undefined): Task<Declarer[]> {
    const word = Buffer.from(name);
    const mentioning: File[] = [];
    for (const file of map.files()) {
      if (map.kindOf(file) !== 'header' || !isPlainC(map, file)) continue;
      const filter = map.texts.digest(file, wordFilter, LIMITS.summarizedBytes);
      let mayHave = filter !== undefined;
      if (filter) eachBit(word, filter.length, (byte, mask) => (mayHave &&= (filter[byte]! & mask) !== 0));
      if (mayHave && map.texts.read(file, (source) => source.includes(word))) mentioning.push(file);
      yield;
    }
    const counts = new Map(mentioning.map((file) => [file, map.includersOf(file).length]));
    const [found, possible]: [Declarer[], Declarer[]] = [[], []];
    const store = new Store(map);
    const keys = [false, true].flatMap((isTag) =>
      asTag === !isTag ? [] : keyOf(store.vocabulary.numberOf(name), isTag),
    );
    let parsed = 0;
    for (const file of mentioning.sort((a, b) => counts.get(b)! - counts.get(a)! || byPath(a, b))) {
      if (found.length > 0 && ++parsed > MOST_PARSED_AFTER_A_FIND) break;
      const { root } = yield* read(map, startAlone(file), store);
      const own = root.summary.segments.flatMap(({ declarations }) =>
        declarations.filter(({ key, kind }) => keys.includes(key) && kind !== Declared.Undefined),
      );
      const declarer = {
        file,
        isPrivate: root.course?.outline.isPrivate === true || root.summary.error !== undefined,
      };
      if (own.some((each) => !isWeak(each))) found.push(declarer);
      else if (
        own.some(
          ({ kind, offset }) =>
            kind === Declared.Possibly && looksDeclared(root.course!.outline.source, offset, name),
        )
      )
        possible.push(declarer);
    }
    return found.length > 0 ? found : possible;
  },
);

/** Without its includes, `API(int) open_bus(void);` cannot be parsed. There a name that `(` or `;` follows will do. */
function looksDeclared(source: Buffer, offset: number, name: string): boolean {
  const before = source.toString('latin1', Math.max(0, offset - 80), offset);
  return (
    /[\w)*]\s*$/.test(before) &&
    /^\s*[(;[]/.test(source.toString('latin1', offset + name.length, offset + name.length + 8))
  );
}
