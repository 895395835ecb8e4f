import { HeaderName } from '../resolve/header-name';

class SharedName extends HeaderName {
  uses = 0;
}

/** One HeaderName for each spelling in use, so that names compare by identity and are parsed once. */
export class NameTable {
  private readonly names = new Map<string, SharedName>();

  acquire(spelling: string): HeaderName {
    let name = this.names.get(spelling);
    if (!name) this.names.set(spelling, (name = new SharedName(spelling)));
    name.uses++;
    return name;
  }

  release(name: HeaderName): void {
    if (name instanceof SharedName && --name.uses === 0) this.names.delete(name.spelling);
  }

  all(): Iterable<HeaderName> {
    return this.names.values();
  }
}
