import { distinct, getOrCreate, NONE, sameItems } from '../../collections';
import { dependsOnContext } from '../../context/context';
import { keysOf } from '../../context/name-matches';
import type { File } from '../../files/nodes';
import { reach } from '../../graph/walk';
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
  readonly files: ReadonlySet<File>;
  /** The choices that it rests on. It holds for whoever makes the same. */
  readonly choices: ReadonlyMap<WrittenName, Link>;
}

const MOST_KEPT = 8;

/**
 * The included files that lead to a change, as different sources see them. Walking down from each of a kernel's
 * sources would take minutes. Walking up is shared, since thousands of folders make the same few choices.
 */
export class Closures {
  private readonly includers = new Map<File, File[]>();
  private readonly choiceLines = new Map<WrittenName, Include[]>();
  private readonly choiceNames = new Map<File, WrittenName[]>();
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
    return closures;
  }

  /** A test of whether a line leads to the change, for whoever chooses so. */
  testFor(choose: Choose): (include: Include) => boolean {
    const holds = ({ choices }: Closure): boolean => {
      for (const [name, link] of choices) if (!isSameChoice(choose(name), link)) return false;
      return true;
    };
    const closure = this.recent.find(holds) ?? this.close(choose);
    this.recent = [closure, ...this.recent.filter((other) => other !== closure)].slice(0, MOST_KEPT);
    const isIn = (file: File): boolean => closure.files.has(file);
    return (include) =>
      this.spread.generators.get(include)?.some(isIn) ||
      this.readingsOf(include).some((line) =>
        this.leads(line, dependsOnContext(this.map, line) ? choose(line.name) : undefined).some(isIn),
      );
  }

  private addLinesOf(file: File): void {
    const { map, spread } = this;
    const add = (targets: readonly File[]): void => {
      for (const target of targets)
        if (spread.files.has(target)) getOrCreate(this.includers, target, () => []).push(file);
    };
    for (const include of map.glanceAt(file)) {
      add(spread.generators.get(include) ?? NONE);
      for (const line of this.readingsOf(include)) {
        if (dependsOnContext(map, line)) getOrCreate(this.choiceLines, line.name, () => []).push(line);
        else add(this.leads(line, undefined));
      }
    }
  }

  private readingsOf(include: Include): readonly Include[] {
    if (include.state === 'dead') return NONE;
    if (include.name.form !== 'computed') return [include];
    return [include, ...this.spread.computed.of(include).filter(({ rereads }) => !rereads)];
  }

  private close(choose: Choose): Closure {
    const choices = new Map<WrittenName, Link>();
    const files = reach(this.spread.origins, (file) => {
      const includers = [...(this.includers.get(file) ?? NONE)];
      for (const name of getOrCreate(this.choiceNames, file, () => this.namesLeadingTo(file))) {
        const chosen = getOrCreate(choices, name, () => choose(name));
        for (const line of this.choiceLines.get(name)!)
          if (this.leads(line, chosen).includes(file)) includers.push(line.file);
      }
      return includers;
    });
    return { files, choices };
  }

  private namesLeadingTo(file: File): WrittenName[] {
    const { map, spread } = this;
    const written = keysOf(map, file).flatMap((key) => map.names.withKey(key));
    const named = spread.computed.naming(file).map(({ name }) => name);
    return distinct([...written, ...named]).filter((name) => this.choiceLines.has(name));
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
