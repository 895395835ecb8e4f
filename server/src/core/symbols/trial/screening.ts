/** Finds which of some changes harm no source and no header. Each file is read once, for all the changes under it. */
import { getOrCreate, groupBy, NONE } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Progress, Task } from '../../task';
import { readingsOf } from '../reading/read';
import type { Reading } from '../reading/reading';
import { Emission, Strength } from '../summary';
import { BuildOrder } from './build-order';
import { type Change, Edits, filesChangedBy } from './changes';
import { type Harm, type Objection, objectionOf } from './harm';
import type { Roots } from './roots';
import { type Standard, Trial } from './trial';

export interface Terms<Each extends Change> {
  /** The changes of one group can be made together. With no groups all can, and none need be safe alone. */
  readonly groupOf?: (change: Each) => unknown;
  /** The object code stays the same byte for byte, and no file loses even an assertion. */
  readonly isExact: boolean;
  readonly onProgress?: Progress;
}

/** For each source, the files that it would no longer read. */
export type Savings = ReadonlyMap<File, readonly File[]>;

export interface Screened<Each extends Change> {
  /** Of the changes that are not safe. */
  readonly harms: ReadonlyMap<Each, Objection>;
  readonly savings: ReadonlyMap<Each, Savings>;
}

export function standardFor(map: IncludeMap, roots: Roots, { start }: Reading, isExact: boolean): Standard {
  const isProgram = map.isSource(start.file) || roots.includersOf(start.file).length === 0;
  const exact = start.isOptimized ? Emission.Static : Emission.Inline;
  return {
    isExact,
    effects: !isProgram ? undefined : isExact ? Strength.Checks : Strength.Emits,
    emissions: !map.isSource(start.file) ? Emission.Global + 1 : isExact ? exact : Emission.Global,
  };
}

/** Why no line of a file can be judged for this reading, if none can. */
export function doubtAbout(file: File, { reading, standard }: Trial, roots: Roots): Harm | undefined {
  const unread = file === reading.start.file ? undefined : roots.unreadAbove(reading, file);
  if (unread) return { kind: 'unread', reading, gap: undefined, header: unread };
  // By itself a header may lack the macros that it takes to parse it, and so may a source whose flags are borrowed.
  const isTrusted = standard.effects && (file === reading.start.file || reading.start.unit);
  const unparsed = isTrusted && reading.byFile.get(file)?.find(({ summary }) => summary.unparsed?.isTaken);
  return unparsed ? { kind: 'unparsed', reading, gap: undefined, header: unparsed } : undefined;
}

/** Of two changes that cannot both be made, the earlier is. */
export function* screen<Each extends Change>(
  map: IncludeMap,
  roots: Roots,
  changes: readonly Each[],
  terms: Terms<Each>,
): Task<Screened<Each>> {
  return yield* new Screening(map, roots, changes, terms).run();
}

class Screening<Each extends Change> {
  private readonly harms = new Map<Each, Objection>();
  private readonly savings = new Map<Each, Map<File, File[]>>();
  private readonly savers = new Set<File>();
  private readonly byFile = new Map<File, Each[]>();
  private readonly ranks: ReadonlyMap<Each, number>;
  private readonly done = new Set<File>();
  /** The roots that passed other changes together with one, and so must be asked again if that is dropped. */
  private readonly relying = new Map<Each, File[]>();

  constructor(
    private readonly map: IncludeMap,
    private readonly roots: Roots,
    changes: readonly Each[],
    private readonly terms: Terms<Each>,
  ) {
    this.ranks = new Map(changes.map((change, index) => [change, index]));
    for (const change of changes)
      for (const file of filesChangedBy(change)) getOrCreate(this.byFile, file, () => []).push(change);
  }

  *run(): Task<Screened<Each>> {
    const { harms, savings, done } = this;
    // Most changes fail near their own file. The roots are sought again, ever more seldom, for those that are left.
    for (let batch = 16; ; batch *= 2) {
      const open = [...this.byFile].flatMap(([file, own]) =>
        own.some((change) => !harms.has(change)) ? file : NONE,
      );
      const pending = [...(yield* this.roots.above(open))].filter((file) => !done.has(file));
      if (pending.length === 0) return { harms, savings };
      const total = done.size + pending.length;
      for (const file of pending.slice(0, batch)) {
        done.add(file);
        for (const own of this.savers.delete(file) ? savings.values() : NONE) own.delete(file);
        for (const reading of yield* readingsOf(this.map, file)) yield* this.ask(reading);
        this.terms.onProgress?.(Math.min(done.size, total), total, 'includer');
      }
    }
  }

  private *ask(reading: Reading): Task<void> {
    const { map, roots, terms, harms } = this;
    const trial = new Trial(reading, standardFor(map, roots, reading, terms.isExact));
    const hasUnread = reading.unread.length > 0;
    const present = new Set<Each>();
    for (const file of hasUnread || this.byFile.size < reading.byFile.size
      ? this.byFile.keys()
      : reading.byFile.keys()) {
      const open = this.byFile.get(file)?.filter((change) => !harms.has(change)) ?? NONE;
      const doubt = open.length > 0 ? doubtAbout(file, trial, roots) : undefined;
      for (const change of open) {
        if (doubt) this.drop(change, doubt, reading);
        else if (reading.byFile.has(file)) present.add(change);
      }
    }
    const ordered = [...present].sort((a, b) => this.ranks.get(a)! - this.ranks.get(b)!);
    for (const group of groupBy(ordered, (change) => terms.groupOf?.(change)).values()) {
      let passed = yield* this.sift(trial, group);
      const interact = passed.length > 1 && trial.mayInteract(passed);
      if (interact && terms.groupOf) {
        const count = passed.length;
        for (const change of passed) yield* this.sift(trial, [change]);
        passed = passed.filter((change) => !harms.has(change));
        if (passed.length < count) passed = yield* this.sift(trial, passed);
      }
      if (interact || passed.some(({ added }) => added.length > 0))
        for (const change of passed) getOrCreate(this.relying, change, () => []).push(reading.start.file);
      if (passed.length > 0 && map.isSource(reading.start.file)) this.noteSavings(reading, passed);
    }
  }

  /** Tries all at once. Where that harms, halving them finds the ones to blame. */
  private *sift(trial: Trial, changes: readonly Each[]): Task<Each[]> {
    const passed: Each[] = [];
    for (const pending = [changes]; pending.length > 0;) {
      const more = pending.pop()!;
      const harm = trial.firstHarmOf([...passed, ...more]);
      if (!harm) passed.push(...more);
      else if (more.length === 1) this.drop(more[0]!, harm, trial.reading);
      else pending.push(more.slice(more.length >> 1), more.slice(0, more.length >> 1));
      yield;
    }
    return passed;
  }

  private drop(change: Each, harm: Harm, { start }: Reading): void {
    this.harms.set(change, objectionOf(harm));
    this.savings.delete(change);
    for (const file of this.relying.get(change) ?? NONE) if (file !== start.file) this.done.delete(file);
  }

  /** A file that is lost counts for the removal that lay on the way by which it came. */
  private noteSavings(reading: Reading, passed: readonly Each[]): void {
    const { file: source, unit } = reading.start;
    const [before, after] = [[], passed].map((changes) => new BuildOrder(reading, new Edits(changes), !unit));
    const removers = new Map(
      passed.flatMap((change) => change.removed.map((line) => [line, change] as const)),
    );
    const blamed = new Map<unknown, Each | undefined>();
    const stillRead = new Set([...after!.lines.keys()].map(({ file }) => file));
    for (const [header, line] of before!.lines) {
      const change = (line?.include && removers.get(line.include)) ?? blamed.get(line?.owner);
      blamed.set(header, change);
      if (!change || !header.file || stillRead.has(header.file)) continue;
      getOrCreate(
        getOrCreate(this.savings, change, () => new Map<File, File[]>()),
        source,
        () => [],
      ).push(header.file);
      this.savers.add(source);
    }
  }
}
