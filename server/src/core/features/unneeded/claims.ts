import { entryOf, Flag, keyIn, Role, roleOf } from '../../names/file-names';
import { KeyTable } from '../../names/key-table';
import { idOfKey, keyOf, Space, type Vocabulary } from '../../names/vocabulary';
import type { Node } from './source-files';

/** Each value is laid out as an entry, with the index of the file for a key. */
const table = new KeyTable();

/** By key: the lost declaration that a mention of it may mean. Of several, the project's counts, and the surest. */
export class Claims {
  readonly keys: Int32Array;
  private readonly nodes: readonly Node[];

  /** It reuses the table of the last one made, so it must not be kept over a `yield`. */
  constructor(lost: ReadonlySet<Node>, vocabulary: Vocabulary) {
    table.reset(vocabulary);
    this.nodes = [...lost];
    this.nodes.forEach(({ names, isSystem }, owner) => {
      const { entries } = names!;
      for (let index = 0; index < entries.length; index++) {
        const role = roleOf(entries[index]!);
        if (role < Role.Macro) continue;
        const key = keyIn(entries[index]!);
        const claim = entryOf(owner, role, Flag.None);
        this.add(key, claim, isSystem);
        // A macro replaces its name anywhere, and may put `struct` before its argument.
        if (role <= Role.Declared) this.add(keyOf(idOfKey(key)), claim, isSystem);
        if (role === Role.Macro) this.add(keyOf(idOfKey(key), Space.Member), claim, isSystem);
        if (role === Role.Macro) this.add(keyOf(idOfKey(key), Space.Tag), claim, isSystem);
      }
    });
    this.keys = table.keys;
  }

  has(key: number): boolean {
    return table.has(key);
  }

  seek(entries: Int32Array, start: number, end: number): number {
    return table.seek(entries, start, end);
  }

  ownerOf(key: number): Node {
    return this.nodes[keyIn(table.get(key))]!;
  }

  roleOf(key: number): Role {
    return roleOf(table.get(key));
  }

  private add(key: number, claim: number, isSystem: boolean): void {
    const role = roleOf(claim);
    if (!this.has(key) || (role < Role.Forward && !isSystem) || this.roleOf(key) > role)
      table.set(key, claim);
  }
}
