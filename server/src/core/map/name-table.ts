import { WrittenName } from '../resolve/written-name';

/** One name for each spelling in use, so that names compare by identity and are parsed once. */
export class NameTable {
  private readonly names = new Map<string, WrittenName>();

  acquire(spelling: string): WrittenName {
    let name = this.names.get(spelling);
    if (!name) this.names.set(spelling, (name = new WrittenName(spelling)));
    name.uses++;
    return name;
  }

  release(name: WrittenName): void {
    if (--name.uses === 0) this.names.delete(name.spelling);
  }

  all(): Iterable<WrittenName> {
    return this.names.values();
  }
}
