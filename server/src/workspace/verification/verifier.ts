import { setMaxListeners } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { inputArguments } from '../../config/builds/database-export';
import { distinct, getOrCreate, groupBy } from '../../core/collections';
import { workspaceContext } from '../../core/context/context';
import { nextFiles } from '../../core/context/hops';
import type { LineEdit } from '../../core/edits/line-edits';
import type { File } from '../../core/files/nodes';
import { basename, childPath } from '../../core/files/paths';
import { reach } from '../../core/graph/walk';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import type { UnitResult } from '../../core/preprocess/report';
import type { Unit } from '../../core/preprocess/unit';
import { type Change, filesChangedBy, lineEditsOf } from '../../core/symbols/trial/changes';
import { messageOf } from '../../core/text';
import type { Compilers } from '../build/compilers';
import { explained } from '../machine/disk';
import { Mirror } from './mirror';
import { failureAlone, harmOf, markFor, type Translation, translationOf, WARNINGS } from './translation';

export type Verification =
  { readonly kind: 'verified' } | { readonly kind: 'untried' | 'refuted'; readonly reason: string };

/** Lets each unit's own compiler translate a copy of its files with and without some changes, and compares. */
export class Verifier {
  private readonly folder = makeTemporaryFolder();
  private readonly ending = new AbortController();
  /** One for each compiler that runs at a time, since each may try other changes. */
  private readonly mirrors: Mirror[];
  /** By unit, then by its edits. */
  private readonly translations = new Map<UnitResult, Map<string, Translation>>();
  private readonly marks = new Map<string, number>();

  constructor(
    private readonly map: IncludeMap,
    private readonly units: readonly Unit[],
    private readonly compilers: Compilers,
    private readonly onProgress: (done: number, total: number) => void,
  ) {
    setMaxListeners(0, this.ending.signal);
    this.mirrors = Array.from(
      { length: availableParallelism() },
      (_, index) => new Mirror(map, join(this.folder, `copy-${index}`)),
    );
  }

  /** The changes come in the order in which they were planned, as each may rest on those before it. */
  async verify<Each extends Change>(changes: readonly Each[]): Promise<Map<Each, Verification>> {
    const byUnit = new Map<UnitResult, Set<Each>>();
    const readers = new Map<File, UnitResult[]>();
    for (const change of changes)
      for (const file of filesChangedBy(change))
        for (const unit of getOrCreate(readers, file, () => this.map.build!.unitsReading(file)))
          getOrCreate(byUnit, unit, () => new Set()).add(change);
    const faults = new Map<Each, Verification>();
    const seen = new Set<number>();
    await this.inParallel([...byUnit], async ([unit, own], mirror) => {
      for (const [change, fault] of await this.tryOn(unit, [...own], mirror, seen))
        if (faults.get(change)?.kind !== 'refuted') faults.set(change, fault);
    });
    const verdictOn = ({ removed, added }: Each): Verification => {
      const unseen = [...removed, ...added].find((line) => !seen.has(this.markOf(line)));
      if (!unseen) return { kind: 'verified' };
      const isOutside = !this.map.build!.useOf(unseen.file) && removed.length + added.length > 1;
      return {
        kind: 'untried',
        reason: isOutside ? 'some of the files are outside the build' : 'the build does not compile the line',
      };
    };
    return new Map(changes.map((change) => [change, faults.get(change) ?? verdictOn(change)]));
  }

  /** For each header that a unit reads: why it does not compile when it is read first, or null if it does. */
  async compileAlone(
    headers: readonly File[],
    preludeOf: (header: File) => File | undefined,
  ): Promise<Map<File, string | null>> {
    const outcomes = new Map<File, string | null>();
    await this.inParallel(headers, async (header, mirror) => {
      const unit = this.map.build!.unitsReading(header).find(({ language }) => language === 'c');
      if (!unit) return;
      const first = distinct([preludeOf(header) ?? header, header]);
      const forcing = first.flatMap(({ path }) => ['-include', Mirror.pathOf(path)]);
      const args = [...this.prepare(unit, mirror, [], first).slice(0, -1), ...forcing, mirror.emptySource()];
      const output = await this.run(unit, args, mirror).catch(() => undefined);
      if (output) outcomes.set(header, failureAlone(output) ?? null);
    });
    return outcomes;
  }

  /** Ends the compilers, and removes the copies. */
  dispose(): void {
    this.ending.abort();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private async inParallel<Job>(
    jobs: readonly Job[],
    work: (job: Job, mirror: Mirror) => Promise<void>,
  ): Promise<void> {
    const waiting = jobs.values();
    let done = 0;
    await Promise.all(
      this.mirrors.map(async (mirror) => {
        for (const job of waiting) {
          await work(job, mirror);
          this.onProgress(++done, jobs.length);
        }
      }),
    );
  }

  /** Makes all the changes at once. Where the compiler objects, halving them finds the ones to blame. `seen` gets the lines that it came to. */
  private async tryOn<Each extends Change>(
    unit: UnitResult,
    changes: readonly Each[],
    mirror: Mirror,
    seen: Set<number>,
  ): Promise<Map<Each, Verification>> {
    const source = this.map.layout.labelOfPath(this.sourcePathOf(unit));
    const faults = new Map<Each, Verification>();
    const accepted: Each[] = [];
    const tryMore = async (more: readonly Each[], before: Translation): Promise<void> => {
      const after = await this.translate(unit, mirror, changes, [...accepted, ...more]);
      const harm = harmOf(before, after);
      if (harm === undefined) {
        accepted.push(...more);
        for (const mark of after.marks) seen.add(mark);
      } else if (more.length === 1) faults.set(more[0]!, { kind: 'refuted', reason: `${source}: ${harm}` });
      else
        for (const half of [more.slice(0, more.length >> 1), more.slice(more.length >> 1)])
          await tryMore(half, before);
    };
    try {
      const before = await this.translate(unit, mirror, changes, []);
      if (before.error) throw new Error(`its copy does not compile as it is: ${before.error}`);
      await tryMore(changes, before);
    } catch (error) {
      const untried: Verification = { kind: 'untried', reason: `${source}: ${messageOf(error)}` };
      for (const change of changes)
        if (!faults.has(change) && !accepted.includes(change)) faults.set(change, untried);
    }
    return faults;
  }

  /** A change that is not made leaves blank lines in the place of its new ones, so that `__LINE__` is the same in every copy. */
  private async translate(
    unit: UnitResult,
    mirror: Mirror,
    all: readonly Change[],
    made: readonly Change[],
  ): Promise<Translation> {
    const own = new Set(Array.from(unit.files, (number) => this.map.build!.files[number]!.file));
    const edits = all.flatMap((change) =>
      lineEditsOf(change).flatMap(
        ({ include, kind, text = `#include ${include.name.spelling}` }): LineEdit[] => {
          const [isMade, mark] = [made.includes(change), markFor(this.markOf(include))];
          if (!own.has(include.file) || (kind === 'remove' && !isMade)) return [];
          return [
            kind === 'remove'
              ? { include, kind: 'replace', text: mark }
              : { include, kind, text: isMade ? `${text}\n${mark}` : '\n' },
          ];
        },
      ),
    );
    const known = getOrCreate(this.translations, unit, () => new Map<string, Translation>());
    const key = edits.map(({ include, text }) => `${include.file.id}:${include.line}${text}`).join();
    const targets = edits.flatMap(({ include, kind }) =>
      kind === 'insert' ? include.link.targets.map(({ file }) => file) : [],
    );
    if (!known.has(key))
      known.set(
        key,
        translationOf(
          await this.run(
            unit,
            this.prepare(
              unit,
              mirror,
              edits,
              targets.filter((file) => !own.has(file)),
            ),
            mirror,
          ),
        ),
      );
    return known.get(key)!;
  }

  private run(unit: UnitResult, args: readonly string[], mirror: Mirror): ReturnType<Compilers['translate']> {
    return this.compilers.translate(
      this.units[unit.unit]!.compiler,
      args,
      mirror.folderPath,
      this.ending.signal,
    );
  }

  private markOf({ file, line, name }: Include): number {
    return getOrCreate(this.marks, `${file.id}:${line}${name.spelling}`, () => this.marks.size);
  }

  /** Copies what the unit reads, and what `more` lead to. Returns the compiler's arguments, the source last. */
  private prepare(
    result: UnitResult,
    mirror: Mirror,
    lineEdits: readonly LineEdit[],
    more: readonly File[],
  ): string[] {
    const { build, tree } = this.map;
    const unit = this.units[result.unit]!;
    const edits = groupBy(lineEdits, ({ include }) => include.file);
    const others = reach(more, nextFiles(workspaceContext(this.map), 'includes'));
    for (const file of [...Array.from(result.files, (number) => build!.files[number]!.file), ...others])
      mirror.add(file, edits.get(file));
    const source = this.sourcePathOf(result);
    mirror.addPath(build!.sourceOf(result), source);
    const inputs = inputArguments(unit, tree, (path) => {
      const folder = tree.folderAt(path);
      if (folder) mirror.addFolder(folder);
      return Mirror.pathOf(path);
    });
    return [
      ...(unit.search.usesBuiltIn ? [] : ['-nostdinc']),
      ...WARNINGS,
      ...inputs,
      '-x',
      unit.compiler.language,
      Mirror.pathOf(source),
    ];
  }

  /** If the command names a link, that of the link: the compiler seeks quoted includes in its folder. */
  private sourcePathOf(result: UnitResult): string {
    const { source, search } = this.units[result.unit]!;
    const { file, holder } = this.map.tree.locateAt(source, search.lenient)!;
    return holder === file.folder ? file.path : childPath(holder.path, basename(source));
  }
}

function makeTemporaryFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'include-map-verify-'));
  } catch (error) {
    const cause =
      (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'it is missing' : messageOf(explained(error));
    throw new Error(
      `the temporary folder ${tmpdir()} cannot hold a copy to compile: ${cause}. Set TMPDIR to another, or pass --no-verify`,
      { cause: error },
    );
  }
}
