/** Every `#define` and `#undef` of one source, in all branches, so that any place can ask what a name may mean there. */
import { grown, NONE } from '../../collections';
import type { Definition } from './definition';

/** One passage through a branch that a build may skip. Moments count the directives and passages of the source. */
export interface Stretch {
  readonly outer: Stretch | undefined;
  readonly start: number;
  end: number;
  /** The end of its whole `#if`. */
  readonly conditional: { end: number };
}

/** How a file is being read. One that was visited for a skipped branch may be read by the build later. */
export interface Visit {
  /** From this moment on, the later reading stands for it. */
  replacedAt: number;
}

interface Entry {
  /** Undefined for `#undef`. */
  readonly definition: Definition | undefined;
  readonly moment: number;
  readonly stretch: Stretch | undefined;
  readonly visit: Visit;
  readonly isTaken: boolean;
  readonly earlier: Entry | undefined;
  /** The last one before its stretch. A build that has read one of those in between reads this one too. */
  readonly alternative: Entry | undefined;
}

/** Later than any moment, and a small integer to the engine, as `Infinity` is not. */
export const NEVER = 2 ** 30 - 1;

export class MacroHistory {
  /** These two are of the entries that are added. */
  stretch: Stretch | undefined = undefined;
  visit: Visit = { replacedAt: NEVER };
  private readonly entries: (Entry | undefined)[] = [undefined];
  /** By name: the index of its last entry. */
  private latest: Int32Array;
  private moment = NEVER;
  private isTaken = true;

  constructor(names: number) {
    this.latest = new Int32Array(names);
  }

  add(name: number, definition: Definition | undefined, moment: number, isTaken: boolean): void {
    if (name >= this.latest.length) this.latest = grown(this.latest, name + 1);
    const { stretch, visit, entries, latest } = this;
    const earlier = entries[latest[name]!];
    let alternative = stretch && earlier;
    while (alternative && alternative.moment >= stretch!.start) alternative = alternative.earlier;
    latest[name] = entries.push({ definition, moment, stretch, visit, isTaken, earlier, alternative }) - 1;
  }

  /** The questions below are asked at this moment, from text that the build takes or skips. */
  moveTo(moment: number, isTaken: boolean): void {
    this.moment = moment;
    this.isTaken = isTaken;
  }

  /** For skipped text, the definition of its own branch, or else the build's, or else that of any other branch. */
  inForce(name: number): Definition | undefined {
    let other: Definition | undefined;
    for (let entry = this.lastOf(name); entry; entry = entry.earlier) {
      if (entry.moment >= this.moment) continue;
      if (this.isTaken) {
        if (entry.isTaken) return entry.definition;
      } else if (this.isExcluded(entry)) continue;
      else if (this.isSure(entry)) return entry.definition ?? other;
      else if (entry.isTaken) return entry.definition ?? other;
      else other ??= entry.definition;
    }
    return other;
  }

  /** The definitions that some build may have here, each text once. */
  possible(name: number): readonly Definition[] {
    let found: readonly Definition[] = NONE;
    for (let entry = this.lastOf(name); entry;) {
      const { definition, moment } = entry;
      const counts: boolean = moment < this.moment && !this.isExcluded(entry);
      if (counts && definition && !found.some(({ hash }) => hash === definition.hash))
        found = [...found, definition];
      entry = !counts ? entry.earlier : this.isSure(entry) ? undefined : entry.alternative;
    }
    return found;
  }

  /** Stands for the answers of both questions. It is 0 for a name that is no macro in any build. */
  stateOf(name: number): number {
    const last = this.lastOf(name);
    if (!last) return 0;
    // Most macros are defined once, and the answer for those is wanted a million times.
    if (!last.earlier && last.isTaken && this.isTaken && last.definition)
      return last.moment < this.moment ? Math.imul(last.definition.hash, 32) : 0;
    let state = Math.imul(this.inForce(name)?.hash ?? 0, 31);
    for (const { hash } of this.possible(name)) state = (state + hash) | 0;
    return state;
  }

  /** Whether anything but these very lines defines or undefines the first one's name, at any moment. */
  hasOtherThan(definitions: readonly Definition[]): boolean {
    for (let entry = this.lastOf(definitions[0]!.name); entry; entry = entry.earlier)
      if (entry.definition ? !definitions.includes(entry.definition) : entry.isTaken) return true;
    return false;
  }

  private lastOf(name: number): Entry | undefined {
    return name < this.latest.length ? this.entries[this.latest[name]!] : undefined;
  }

  /** We are still in its branch, so every build that comes here has read it. */
  private isSure({ stretch }: Entry): boolean {
    return !stretch || stretch.end > this.moment;
  }

  /** We are in a later branch of an `#if` around it, so no build that comes here has read it. */
  private isExcluded(entry: Entry): boolean {
    if (entry.visit.replacedAt <= this.moment) return true;
    for (let { stretch } = entry; stretch && stretch.end <= this.moment; stretch = stretch.outer)
      if (stretch.conditional.end > this.moment) return true;
    return false;
  }
}
