import { distinct, getOrCreate, NONE, sameItems } from '../../collections';
import { dependsOnContext } from '../../context/context';
import { namesMatching } from '../../context/name-matches';
import type { File } from '../../files/nodes';
import { reach } from '../../graph/walk';
import { namesLeadingTo } from '../../map/census';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { Link } from '../../resolve/link';
import type { WrittenName } from '../../resolve/written-name';
import type { Task } from '../../task';
import type { Spread } from './spread';

/** What one source or unit takes a name for, where several files have it. */
type Choose = (name: WrittenName) => Link;

/** Where a line leads; `chosen` is undefined for a line that is the same from every source. */
export type Leads = (include: Include, chosen: Link | undefined) => readonly File[];

interface Closure {
  /** The files that lead to the change only with these choices. */
  readonly files: ReadonlySet<File>;
  /** Every source that takes these names for the same files shares this answer. */
  readonly choices: ReadonlyMap<WrittenName, Link>;
}

const MOST_KEPT = 16;

/**
 * The included files that lead to a change, as different sources see them. Walking down from each of a kernel's
 * sources would take minutes. Walking up is shared, since thousands of folders make the same few choices.
 */
export class Closures {
  private readonly includers = new Map<File, File[]>();
  private readonly choiceLines = new Map<WrittenName, Include[]>();
  private readonly choiceNames = new Map<File, WrittenName[]>();
  /** The files that lead to the change whatever is chosen, and those of them that some choice can lead to. */
  private common = new Set<File>();
  private frontier: File[] = [];
  private readonly outcomes = new Map<WrittenName, { link: Link; includers: Map<File, File[]> }[]>();
  private recent: Closure[] = [];

  private constructor(
    private readonly map: IncludeMap,
    private readonly spread: Spread,
    private readonly leads: Leads,
  ) {}

  static *of(map: IncludeMap, spread: Spread, leads: Leads): Task<Closures> {
    const closures = new Closures(map, spread, leads);
    for (const file of spread.included) {
      closures.addLinesOf(file);
      yield;
    }
    closures.findCommon();
    return closures;
  }

  /** Tells whether any of some lines leads to the change, for a source that resolves names by `choose`. */
  testFor(choose: Choose): (lines: readonly Include[]) => boolean {
    const targetsOf = (include: Include): readonly File[] => {
      let targets = this.spread.generators.get(include) ?? NONE;
      for (const line of this.namedLinesOf(include)) {
        const more = this.leads(line, dependsOnContext(this.map, line) ? choose(line.name) : undefined);
        targets = targets.length > 0 ? targets.concat(more) : more;
      }
      return targets;
    };
    // Finding the closure means resolving every contested name, so the files that need no choice are tried first.
    let closure: Closure | undefined;
    return (lines) => {
      const open: File[] = [];
      for (const line of lines)
        for (const file of targetsOf(line)) {
          if (this.common.has(file)) return true;
          if (this.spread.files.has(file)) open.push(file);
        }
      return open.some((file) => (closure ??= this.closureFor(choose)).files.has(file));
    };
  }

  private closureFor(choose: Choose): Closure {
    const holds = ({ choices }: Closure): boolean => {
      for (const [name, link] of choices) if (!isSameChoice(choose(name), link)) return false;
      return true;
    };
    const closure = this.recent.find(holds) ?? this.close(choose);
    this.recent = [closure, ...this.recent.filter((other) => other !== closure)].slice(0, MOST_KEPT);
    return closure;
  }

  private addLinesOf(file: File): void {
    const { map, spread } = this;
    const add = (targets: readonly File[]): void => {
      for (const target of targets)
        if (spread.files.has(target)) getOrCreate(this.includers, target, () => []).push(file);
    };
    for (const include of map.glanceAt(file)) {
      add(spread.generators.get(include) ?? NONE);
      for (const line of this.namedLinesOf(include)) {
        if (dependsOnContext(map, line)) getOrCreate(this.choiceLines, line.name, () => []).push(line);
        else add(this.leads(line, undefined));
      }
    }
  }

  private namedLinesOf(include: Include): readonly Include[] {
    if (include.state === 'dead') return NONE;
    if (include.name.form !== 'computed') return [include];
    return [include, ...this.spread.computed.of(include).filter(({ rereads }) => !rereads)];
  }

  private findCommon(): void {
    this.common = reach(this.spread.origins, (file) => this.includers.get(file) ?? NONE);
    for (const [name, lines] of this.choiceLines) {
      const open = lines.filter(({ file }) => !this.common.has(file));
      if (open.length > 0) this.choiceLines.set(name, open);
      else this.choiceLines.delete(name);
    }
    for (const [file, includers] of this.includers)
      this.includers.set(
        file,
        includers.filter((each) => !this.common.has(each)),
      );
    this.frontier = [...this.common].filter((file) => this.choicesFor(file).length > 0);
  }

  private close(choose: Choose): Closure {
    const choices = new Map<WrittenName, Link>();
    const chosenLines = new Map<WrittenName, ReadonlyMap<File, File[]>>();
    const files = reach(this.frontier, (file) => {
      let includers: readonly File[] = this.includers.get(file) ?? NONE;
      for (const name of this.choicesFor(file)) {
        if (!choices.has(name))
          chosenLines.set(
            name,
            this.includersWith(
              name,
              getOrCreate(choices, name, () => choose(name)),
            ),
          );
        const more = chosenLines.get(name)!.get(file);
        if (more) includers = includers.length > 0 ? includers.concat(more) : more;
      }
      return includers;
    });
    return { files, choices };
  }

  /** For each file, those that include it by this name, when the name leads to `chosen`. */
  private includersWith(name: WrittenName, chosen: Link): ReadonlyMap<File, File[]> {
    const known = getOrCreate(this.outcomes, name, () => []);
    const outcome = known.find(({ link }) => isSameChoice(link, chosen));
    if (outcome) return outcome.includers;
    const includers = new Map<File, File[]>();
    for (const line of this.choiceLines.get(name)!)
      for (const target of this.leads(line, chosen)) getOrCreate(includers, target, () => []).push(line.file);
    known.push({ link: chosen, includers });
    return includers;
  }

  /** The names that some sources may take for the file, and others not. */
  private choicesFor(file: File): WrittenName[] {
    const { map, spread } = this;
    return getOrCreate(this.choiceNames, file, () => {
      const computed = spread.computed.naming(file).map(({ name }) => name);
      return distinct([...namesMatching(map, file), ...namesLeadingTo(map, file), ...computed]).filter(
        (name) => this.choiceLines.has(name),
      );
    });
  }
}

function isSameChoice(first: Link, second: Link): boolean {
  return (
    first === second ||
    (first.resolution === second.resolution &&
      first.targets[0]?.file === second.targets[0]?.file &&
      first.isSharedTie === second.isSharedTie &&
      sameItems(first.candidates, second.candidates))
  );
}
