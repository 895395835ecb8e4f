/** Whether it matters that some files would be read later than they are. */
import { entryOf, Flag, keyIn, mayMean, Role, roleOf } from '../../names/file-names';
import { KeyTable } from '../../names/key-table';
import { idOfKey, keyOf, type Vocabulary } from '../../names/vocabulary';
import { Expansions } from './expansions';
import type { Harm } from './harm';
import { redeclares } from './loss';
import { Pasters } from './pasting';
import { Precedence } from './precedence';
import type { Node } from './source-files';
import type { Segment, Traversal } from './traversal';

const LATER = 0x7fffffff;

const enum Passed {
  No,
  Maybe,
  /** As more than a tag's name, and in every configuration. */
  Surely,
  /** The same, and as a macro: a further definition can only be a fallback. */
  AsMacro,
}

/** A segment with its place in the new order, and its rank in the old. All that is not delayed ranks `LATER`. */
interface Placed {
  readonly segment: Segment;
  readonly position: number;
  readonly rank: number;
}

/** What is noted of a key. */
const enum Note {
  /** The position, from 1, of its declaration among the delayed files, and that entry. */
  AwaitedAt,
  AwaitedAs,
  /** Of its definitions as a macro since the gap, the position of the one that used to be last, and that entry. */
  RedefinedAt,
  RedefinedAs,
  /** How sure we are that a declaration has been passed. */
  Passed,
  Count,
}

const notes = new KeyTable(Note.Count);

/** `before` and `after` have the line and lack it. `delayed` are the files that it brought in and that are still read. */
export function harmOfDelaying(
  delayed: ReadonlySet<Node>,
  before: Traversal,
  after: Traversal,
  vocabulary: Vocabulary,
): Harm | undefined {
  return new Reordering(delayed, before, after, vocabulary).harm();
}

function passageOf(declaration: number, isSure: boolean): Passed {
  const role = roleOf(declaration);
  if (!isSure || role > Role.Declared || declaration & (Flag.Conditional | Flag.Undefines))
    return Passed.Maybe;
  return role === Role.Macro ? Passed.AsMacro : Passed.Surely;
}

/** Goes through the new order, and looks for a mention that has changed sides with a declaration of its name. */
class Reordering {
  private readonly order: readonly Placed[];
  private readonly precedences: readonly [before: Precedence, after: Precedence];
  private readonly expansions: Expansions;
  private readonly pasters: Pasters;

  constructor(
    delayed: ReadonlySet<Node>,
    before: Traversal,
    private readonly after: Traversal,
    private readonly vocabulary: Vocabulary,
  ) {
    this.precedences = [new Precedence(before), new Precedence(after)];
    this.expansions = new Expansions(vocabulary);
    this.pasters = new Pasters(after.nodes, vocabulary);
    notes.reset(vocabulary);
    const ranks = new Map([...delayed].map((node) => [node, [] as number[]]));
    for (let rank = 0; rank < before.segments.length; rank++) {
      const { node, index } = before.segments[rank]!;
      if (ranks.has(node)) ranks.get(node)![index] ??= rank;
    }
    const order = after.segments.map((segment, position) => ({
      segment,
      position,
      rank: ranks.get(segment.node)?.[segment.index] ?? LATER,
    }));
    this.order = order.slice(0, order.findLastIndex(({ rank }) => rank !== LATER) + 1);
    for (const placed of this.order) if (placed.rank !== LATER) this.await(placed);
  }

  harm(): Harm | undefined {
    for (const placed of this.order) {
      const culprit = this.culpritIn(placed);
      if (culprit !== undefined)
        return { kind: 'order', node: placed.segment.node, name: this.vocabulary.textOf(idOfKey(culprit)) };
    }
    return undefined;
  }

  private culpritIn(placed: Placed): number | undefined {
    const { node, start, end, isSure } = placed.segment;
    const { entries } = node.names!;
    const isPast = placed.position >= this.after.gap!.position;
    for (let index = start; index < end; index++) {
      const entry = entries[index]!;
      const key = keyIn(entry);
      const role = roleOf(entry);
      if (role === Role.InMacro || role === Role.Possible) continue;
      if (role < Role.InMacro) {
        if (!isPast) continue;
        const culprit = this.isOvertaken(entry, placed)
          ? key
          : (this.missedBy(entry, placed) ?? this.missedByPasting(index, placed));
        if (culprit !== undefined && !this.isIdle(node, index)) return culprit;
        continue;
      }
      const soFar: Passed = entry & Flag.Undefines ? Passed.No : notes.get(key, Note.Passed);
      const isFallback = soFar === Passed.AsMacro;
      notes.set(key, Math.max(soFar, passageOf(entry, isSure)), Note.Passed);
      if (role !== Role.Macro) continue;
      this.expansions.define(entries, index);
      if (!isPast) continue;
      if (this.isOvertaken(entry, placed) && !this.isIdle(node, index)) return key;
      if (!isFallback && (this.placeOf(key, Note.RedefinedAt)?.rank ?? -1) < placed.rank) {
        notes.set(key, placed.position + 1, Note.RedefinedAt);
        notes.set(key, entry, Note.RedefinedAs);
      }
    }
    return undefined;
  }

  private placeOf(key: number, note: Note): Placed | undefined {
    const position = notes.get(key, note);
    return position === 0 ? undefined : this.order[position - 1];
  }

  /** A later visit overwrites an earlier one, as only the last is sure. */
  private await({ segment, position, rank }: Placed): void {
    const { entries } = segment.node.names!;
    for (let index = segment.start; index < segment.end; index++) {
      const role = roleOf(entries[index]!);
      if (role < Role.Macro) continue;
      const key = keyIn(entries[index]!);
      const known = notes.get(key, Note.AwaitedAs);
      const entry = entries[index]! | (known & Flag.Undefines);
      const isSettled =
        known !== 0 &&
        !(entry & Flag.Undefines) &&
        (roleOf(known) === role ? this.placeOf(key, Note.AwaitedAt)!.rank < rank : roleOf(known) < role);
      if (isSettled) continue;
      notes.set(key, position + 1, Note.AwaitedAt);
      notes.set(key, entry, Note.AwaitedAs);
    }
  }

  /** Whether a macro that used to be defined after the reader may now be defined before it. */
  private isOvertaken(entry: number, reader: Placed): boolean {
    const key = keyOf(idOfKey(keyIn(entry)));
    const macro = reader.rank === LATER ? undefined : this.placeOf(key, Note.RedefinedAt);
    return (
      macro !== undefined &&
      (roleOf(entry) === Role.Macro || mayMean(entry, notes.get(key, Note.RedefinedAs))) &&
      this.mayChangeSides(reader, macro)
    );
  }

  /** The key that a mention, or what it expands to, would now come too early for. */
  private missedBy(mention: number, reader: Placed): number | undefined {
    for (let entry: number | undefined = mention; entry !== undefined; entry = this.expansions.next(entry)) {
      const key = keyIn(entry);
      if (notes.get(key, Note.AwaitedAt) <= reader.position + 1) continue;
      const declaration = notes.get(key, Note.AwaitedAs);
      const needsThatOne = roleOf(declaration) <= Role.Declared && roleOf(entry) !== Role.Pointed;
      const soFar: Passed = notes.get(key, Note.Passed);
      const isNeeded =
        (declaration & Flag.Undefines) !== 0 ||
        (needsThatOne ? soFar < Passed.Surely : soFar === Passed.No && roleOf(declaration) !== Role.Possible);
      if (
        isNeeded &&
        mayMean(entry, declaration) &&
        this.mayChangeSides(this.placeOf(key, Note.AwaitedAt)!, reader) &&
        !this.isProvidedFor(mention, key, reader.segment)
      ) {
        this.expansions.abandon();
        return key;
      }
    }
    return undefined;
  }

  /** `#if ENABLED(USB)` may test `USE_USB`. */
  private missedByPasting(index: number, reader: Placed): number | undefined {
    const { entries } = reader.segment.node.names!;
    const macro = keyIn(entries[index]!);
    if (roleOf(entries[index]!) !== Role.Tested || !this.pasters.has(macro)) return undefined;
    return this.pasters
      .madeOf(macro, entries.subarray(index + 1, index + 2))
      .find((key) => this.missedBy(entryOf(key, Role.Tested, Flag.None), reader) !== undefined);
  }

  /** A header that mentions a name under a condition, and may include its declaration, is trusted to do both under the same. */
  private isProvidedFor(mention: number, key: number, reader: Segment): boolean {
    if (reader.node.file === this.after.origin.file) return false;
    const { segment } = this.placeOf(key, Note.AwaitedAt)!;
    const isConditional = roleOf(mention) !== Role.Tested && (mention & Flag.Conditional) !== 0;
    return (
      (roleOf(notes.get(key, Note.AwaitedAs)) === Role.Declared &&
        redeclares(reader.node, key, this.after.origin)) ||
      (isConditional && this.precedences[1].mayBring(segment, reader))
    );
  }

  /** Whether an entry is in a conditional that only chooses among macros that no file uses. */
  private isIdle({ names }: Node, index: number): boolean {
    const range = names!.switches.find(({ start, end }) => start <= index && index < end);
    if (!range) return false;
    const macros = new Set<number>();
    for (const entry of names!.entries.subarray(range.start, range.end))
      if (roleOf(entry) === Role.Macro) macros.add(idOfKey(keyIn(entry)));
    const texts = [...macros].map((id) => this.vocabulary.textOf(id));
    const isUse = (entry: number): boolean =>
      roleOf(entry) <= Role.InMacro && macros.has(idOfKey(keyIn(entry)));
    const isPart = (part: string): boolean =>
      part.length > 2 && texts.some((text) => text.startsWith(part) || text.endsWith(part));
    return !this.after.nodes.some(
      (node) => node.names?.entries.some(isUse) || node.names?.pasted.some(isPart),
    );
  }

  /** The system's headers can come in any order. */
  private mayChangeSides(earlier: Placed, later: Placed): boolean {
    const [first, second] = [earlier.segment, later.segment];
    const isInternal = first.node === second.node || (first.node.isSystem && second.node.isSystem);
    if (earlier.rank >= later.rank || isInternal) return false;
    const [before, after] = this.precedences;
    if (later.rank === LATER)
      return !after.holds(first, second) && !(second.node.names!.isOnce && before.holds(second, first));
    const [old, now] = [before.sides(first, second), after.sides(first, second)];
    return old.some((isFirst, sample) => isFirst === true && now[sample] === false);
  }
}
