/** Cut from a list of objects: V8 gives `[]` another shape, and recompiles the code that meets both. */
export const NONE: readonly never[] = ([{}] as never[]).slice(1);

interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

export function getOrCreate<Key, Value>(store: Store<Key, Value>, key: Key, create: () => Value): Value {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = create()));
  return value;
}

/** Gives the first of equal strings for each of them, so that the copies can be freed. */
export function stringPool(): <Text extends string>(text: Text) => Text {
  const strings = new Map<string, string>();
  return (text) => getOrCreate(strings, text, () => text) as typeof text;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  let lastKey: Key | undefined;
  let group: Item[] | undefined;
  for (const item of items) {
    // Items with one key mostly come together, which saves the lookup.
    const key = keyOf(item);
    if (!group || key !== lastKey) group = getOrCreate(groups, key, () => []);
    lastKey = key;
    group.push(item);
  }
  return groups;
}

export function distinct<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

export function sameItems<Item>(first: ArrayLike<Item>, second: ArrayLike<Item>): boolean {
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}

/** Orders by code unit, so that the order is the same in every locale. */
export function compareText(first: string, second: string): number {
  return first < second ? -1 : first > second ? 1 : 0;
}

export type NumberList = Uint16Array | Int32Array;

/** Numbers from 0 to below `limit`, in half the room if they fit. */
export function numberList(numbers: ArrayLike<number>, limit: number): NumberList {
  return limit <= 1 << 16 ? new Uint16Array(numbers) : new Int32Array(numbers);
}

/** A copy of `values` with room for at least `length`. */
export function grown(values: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(Math.max(length, values.length * 2));
  larger.set(values);
  return larger;
}
