import { getOrCreate, NONE } from '../collections';
import { WrittenName } from '../resolve/written-name';
import type { Include } from './records';

/** One name for each spelling in use, so that names compare by identity and are parsed once. */
export class NameTable {
  private readonly names = new Map<string, WrittenName>();
  private readonly byKey = new Map<string, WrittenName[]>();
  private readonly lines: (Include[] | undefined)[] = [];
  private readonly freeNumbers: number[] = [];

  named(spelling: string): WrittenName {
    let name = this.names.get(spelling);
    if (name) return name;
    name = new WrittenName(spelling, this.freeNumbers.pop() ?? this.lines.length);
    this.names.set(spelling, name);
    this.lines[name.number] = [];
    getOrCreate(this.byKey, name.key, () => []).push(name);
    return name;
  }

  add(include: Include): void {
    this.lines[include.name.number]!.push(include);
  }

  remove(include: Include): void {
    const { name } = include;
    const lines = this.lines[name.number]!;
    lines[lines.lastIndexOf(include)] = lines.at(-1)!;
    if (--lines.length > 0) return;
    this.names.delete(name.spelling);
    this.freeNumbers.push(name.number);
    const others = this.withKey(name.key).filter((other) => other !== name);
    if (others.length > 0) this.byKey.set(name.key, others);
    else this.byKey.delete(name.key);
  }

  /** The names that end in this folded file name. */
  withKey(key: string): readonly WrittenName[] {
    return this.byKey.get(key) ?? NONE;
  }

  /** Dead ones too, in no particular order. */
  linesWith(name: WrittenName): readonly Include[] {
    return this.lines[name.number] ?? NONE;
  }

  all(): Iterable<WrittenName> {
    return this.names.values();
  }
}
