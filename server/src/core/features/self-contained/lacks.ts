/** What a reading lacks, in the branches that it takes. */
import { Providers } from '../../symbols/providers';
import { includeLinesOf, type Part, type Reading } from '../../symbols/reading/reading';
import { type Declaration, Declared, isMacro, Need, type Use } from '../../symbols/summary';
import { isBuiltIn } from '../../symbols/text/keywords';
import { isTagKey } from '../../symbols/text/vocabulary';
import { BuildOrder } from '../../symbols/trial/build-order';
import { Edits } from '../../symbols/trial/changes';

export interface Lack {
  readonly part: Part;
  readonly key: number;
  readonly offset: number;
  /** `guessed` is a word in code that could not be parsed; `members` a struct that is only declared. */
  readonly kind: 'name' | 'body' | 'tested' | 'guessed' | 'members';
  /** For `members`: those that the file uses, and that no complete struct in its reach has. */
  readonly members?: ReadonlyMap<number, number>;
}

export class Lacks {
  private readonly providers: Providers;
  private readonly order: BuildOrder;

  constructor(private readonly reading: Reading) {
    this.providers = Providers.of(reading);
    this.order = new BuildOrder(reading, new Edits([]));
  }

  /** Of the root, and of the project's headers under it. */
  all(): Lack[] {
    const { parts, root } = this.reading;
    const own = parts.filter((part) => this.order.reads(part) && !part.header.isSystem);
    return own.flatMap((part) => [
      ...part.segment.uses.flatMap((use) =>
        use.isTaken && (use.need !== Need.Test || (part.header === root && use.isOwn))
          ? (this.lackOf(part, use) ?? [])
          : [],
      ),
      ...this.unopened(part),
    ]);
  }

  private lackOf(part: Part, { key, need, offset }: Use): Lack | undefined {
    if (
      need === Need.Nothing ||
      need === Need.Macro ||
      need === Need.Prototype ||
      (isTagKey(key) && need === Need.Value)
    )
      return undefined;
    const known = this.declaredFor(part, key, offset);
    if (need === Need.Test) {
      const isOwn = this.providers.list(key).some((each) => each.part.header === part.header);
      return isOwn || known.some(isMacro) ? undefined : { part, key, offset, kind: 'tested' };
    }
    if (need === Need.Body && (known.length > 0 || isTagKey(key))) {
      const tag = this.incompleteTag(part, key, new Set());
      return tag === undefined ? undefined : { part, key: tag, offset, kind: 'body' };
    }
    if (
      known.length > 0 ||
      (isTagKey(key) && need !== Need.Declaration) ||
      isBuiltIn(this.reading.vocabulary.textOfKey(key))
    )
      return undefined;
    return { part, key, offset, kind: need === Need.Possibly ? 'guessed' : 'name' };
  }

  /** Follows typedefs down to the struct. */
  private incompleteTag(part: Part, key: number, seen: Set<number>): number | undefined {
    const known = this.declaredFor(part, key);
    if (isTagKey(key)) return known.some(({ kind }) => kind === Declared.Body) ? undefined : key;
    const { isByValue, leads } = known.find(({ kind }) => kind === Declared.Type)?.type ?? {};
    return isByValue && leads!.length === 1 && seen.size < seen.add(key).size
      ? this.incompleteTag(part, leads![0]!, seen)
      : undefined;
  }

  /** The structs that the part's values lead to, and that have no body there. */
  private unopened(part: Part): Lack[] {
    const { members: used } = part.header.summary;
    const includes = includeLinesOf(part.header).map(({ stop }) => stop!);
    const isHere = (offset: number): boolean =>
      includes.every(({ number, end }) => number < part.index === end < offset);
    const members = new Map(
      [...used].flatMap(([name, offset]) =>
        offset !== undefined && isHere(offset) ? [[name, offset] as const] : [],
      ),
    );
    const values =
      members.size > 0
        ? part.segment.uses.filter(
            ({ need, isTaken }) => isTaken && (need === Need.Value || need === Need.Body),
          )
        : [];
    const keys = new Set(values.map(({ key }) => key));
    const incomplete: number[] = [];
    for (const key of keys) {
      const known = this.declaredFor(part, key);
      if (isTagKey(key) && !known.some(({ kind }) => kind === Declared.Body)) incomplete.push(key);
      for (const { type } of known) {
        const inner = type.members.filter(({ name }) => used.has(name));
        for (const { name } of inner) members.delete(name);
        for (const lead of [...type.leads, ...inner.flatMap(({ leads }) => leads)]) keys.add(lead);
      }
    }
    return members.size === 0
      ? []
      : incomplete.map((key) => ({ part, key, offset: 0, kind: 'members', members }));
  }

  /** In its own part, a tag without a body counts only if it stands before `usedAt`. */
  private declaredFor(part: Part, key: number, usedAt = 0): Declaration[] {
    const found: Declaration[] = [];
    for (let each = this.providers.first(key); each; each = each.next) {
      const { isTaken, kind, offset } = each.declaration;
      const isInTime =
        each.part === part ? kind !== Declared.Tag || offset < usedAt : this.order.isBefore(each.part, part);
      if (isTaken && isInTime && kind !== Declared.Possibly && kind !== Declared.Undefined)
        found.push(each.declaration);
    }
    return found;
  }
}
