import { getOrCreate, NONE } from '../collections';
import { WrittenName } from '../resolve/written-name';
import { RowChains } from './row-chains';

/** One name for each spelling in use, so that names compare by identity and are parsed once. */
export class NameTable {
  private readonly names = new Map<string, WrittenName>();
  private readonly byKey = new Map<string, WrittenName[]>();
  private readonly byNumber: (WrittenName | undefined)[] = [];
  private readonly freeNumbers: number[] = [];
  private readonly rows = new RowChains();
  /** The names of each scanner's spellings, so that an include costs no lookup by text. */
  private readonly bySpellings = new WeakMap<readonly string[], (WrittenName | undefined)[]>();

  numbered(number: number): WrittenName {
    return this.byNumber[number]!;
  }

  /** Gives the name of a spelling by its index. The name lasts only if a row is then added for it. */
  translator(spellings: readonly string[]): (index: number) => WrittenName {
    const known = getOrCreate(this.bySpellings, spellings, () => []);
    while (known.length < spellings.length) known.push(undefined);
    return (index) => {
      const name = known[index];
      return name && this.byNumber[name.number] === name
        ? name
        : (known[index] = this.named(spellings[index]!));
    };
  }

  add(name: WrittenName, row: number): void {
    this.rows.add(name.number, row);
  }

  remove(name: WrittenName, row: number): void {
    this.rows.remove(name.number, row);
    if (!this.rows.isEmpty(name.number)) return;
    this.names.delete(name.spelling);
    this.byNumber[name.number] = undefined;
    this.freeNumbers.push(name.number);
    const others = this.withKey(name.key).filter((other) => other !== name);
    if (others.length > 0) this.byKey.set(name.key, others);
    else this.byKey.delete(name.key);
  }

  /** The names that end in this folded file name. */
  withKey(key: string): readonly WrittenName[] {
    return this.byKey.get(key) ?? NONE;
  }

  rowsWith(name: WrittenName): Iterable<number> {
    return this.byNumber[name.number] === name ? this.rows.rows(name.number) : NONE;
  }

  all(): Iterable<WrittenName> {
    return this.names.values();
  }

  private named(spelling: string): WrittenName {
    let name = this.names.get(spelling);
    if (name) return name;
    name = new WrittenName(spelling, this.freeNumbers.pop() ?? this.byNumber.length);
    this.names.set(spelling, name);
    this.byNumber[name.number] = name;
    const alike = this.byKey.get(name.key);
    if (alike) alike.push(name);
    else this.byKey.set(name.key, [name]);
    return name;
  }
}
