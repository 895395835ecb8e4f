import { setMaxListeners } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { inputArguments } from '../../config/builds/database-export';
import { getOrCreate, groupBy } from '../../core/collections';
import { basename, childPath } from '../../core/files/paths';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import type { UnitResult } from '../../core/preprocess/report';
import type { Unit } from '../../core/preprocess/unit';
import { messageOf } from '../../core/text';
import type { Compilers } from '../build/compilers';
import { explained } from '../machine/disk';
import { Mirror } from './mirror';
import { harmOf, markFor, type Translation, translationOf, WARNINGS } from './translation';

export type Verification =
  { readonly kind: 'verified' } | { readonly kind: 'untried' | 'refuted'; readonly reason: string };

/** What one unit says of the lines in its files. It has no word on a line that it does not execute. */
type Trial = ReadonlyMap<Include, Verification>;

const VERIFIED: Verification = { kind: 'verified' };
const NOT_COMPILED: Verification = { kind: 'untried', reason: 'the build does not compile the line' };

/** Lets each unit's own compiler translate a copy of its files with and without some lines, and compares. */
export class Verifier {
  private readonly folder = makeTemporaryFolder();
  private readonly ending = new AbortController();
  private readonly original: Mirror;
  /** One for each compiler that runs at a time, since each may try other lines. */
  private readonly edited: Mirror[];
  /** By unit, then by the lines that were taken out. */
  private readonly translations = new Map<UnitResult, Map<string, Translation>>();
  private readonly marks = new Map<Include, number>();

  constructor(
    private readonly map: IncludeMap,
    private readonly units: readonly Unit[],
    private readonly compilers: Compilers,
    private readonly onProgress: (done: number, total: number) => void,
  ) {
    setMaxListeners(0, this.ending.signal);
    const mirror = (name: string): Mirror => new Mirror(map, join(this.folder, name));
    this.original = mirror('before');
    this.edited = Array.from({ length: availableParallelism() }, (_, index) => mirror(`after-${index}`));
  }

  /** The lines come in the order in which they were planned, as each may go only if those before it do. */
  async verify(lines: readonly Include[]): Promise<Map<Include, Verification>> {
    const linesByUnit = new Map<UnitResult, Include[]>();
    for (const line of lines) getOrCreate(this.marks, line, () => this.marks.size);
    for (const [file, own] of groupBy(lines, (line) => line.file))
      for (const unit of this.map.build!.unitsReading(file))
        getOrCreate(linesByUnit, unit, () => []).push(...own);

    const verdicts = new Map<Include, Verification>();
    const waiting = linesByUnit.entries();
    let done = 0;
    const work = async (mirror: Mirror): Promise<void> => {
      for (const [unit, own] of waiting) {
        for (const [line, verdict] of await this.tryOn(unit, own, mirror))
          verdicts.set(line, worseOf(verdicts.get(line) ?? VERIFIED, verdict));
        this.onProgress(++done, linesByUnit.size);
      }
    };
    await Promise.all(this.edited.map(work));
    return new Map(lines.map((line) => [line, verdicts.get(line) ?? NOT_COMPILED]));
  }

  /** Ends the compilers, and removes the copies. */
  dispose(): void {
    this.ending.abort();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Takes all the lines out at once. Where the compiler objects, halving them finds the ones to blame. */
  private async tryOn(unit: UnitResult, lines: readonly Include[], mirror: Mirror): Promise<Trial> {
    const source = this.map.layout.labelOfPath(this.sourcePathOf(unit));
    const trial = new Map<Include, Verification>();
    const accepted: Include[] = [];
    const tryMore = async (more: readonly Include[], before: Translation): Promise<void> => {
      const after = await this.translate(unit, mirror, [...accepted, ...more]);
      const harm = harmOf(before, after);
      if (harm === undefined) {
        accepted.push(...more);
        for (const line of more) if (after.marks.has(this.marks.get(line)!)) trial.set(line, VERIFIED);
      } else if (more.length === 1) trial.set(more[0]!, { kind: 'refuted', reason: `${source}: ${harm}` });
      else for (const half of halvesOf(more)) await tryMore(half, before);
    };
    try {
      const before = await this.translate(unit, this.original, []);
      if (before.error) throw new Error(`its copy does not compile as it is: ${before.error}`);
      await tryMore(lines, before);
    } catch (error) {
      const untried: Verification = { kind: 'untried', reason: `${source}: ${messageOf(error)}` };
      for (const line of lines) if (!trial.has(line)) trial.set(line, untried);
    }
    return trial;
  }

  private async translate(
    result: UnitResult,
    mirror: Mirror,
    removed: readonly Include[],
  ): Promise<Translation> {
    const known = getOrCreate(this.translations, result, () => new Map<string, Translation>());
    const key = removed
      .map((line) => this.marks.get(line))
      .sort()
      .join();
    if (!known.has(key)) {
      const { compiler } = this.units[result.unit]!;
      const args = this.prepare(result, mirror, removed);
      known.set(
        key,
        translationOf(await this.compilers.translate(compiler, args, mirror.folderPath, this.ending.signal)),
      );
    }
    return known.get(key)!;
  }

  /** Copies what the unit reads, and returns the compiler's arguments. */
  private prepare(result: UnitResult, mirror: Mirror, removed: readonly Include[]): string[] {
    const { build, tree } = this.map;
    const unit = this.units[result.unit]!;
    const edits = groupBy(
      removed.map((include) => ({
        include,
        kind: 'replace' as const,
        text: markFor(this.marks.get(include)!),
      })),
      ({ include }) => include.file,
    );
    for (const number of result.files) {
      const { file } = build!.files[number]!;
      mirror.add(file, edits.get(file));
    }
    const source = this.sourcePathOf(result);
    mirror.addPath(build!.sourceOf(result), source);
    const inputs = inputArguments(unit, tree, (path) => {
      const folder = tree.folderAt(path);
      if (folder) mirror.addFolder(folder);
      return Mirror.pathOf(path);
    });
    const language = ['-x', unit.compiler.language];
    return [
      ...(unit.search.usesBuiltIn ? [] : ['-nostdinc']),
      ...WARNINGS,
      ...inputs,
      ...language,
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

function worseOf(first: Verification, second: Verification): Verification {
  const rank = ({ kind }: Verification): number => ['verified', 'untried', 'refuted'].indexOf(kind);
  return rank(second) > rank(first) ? second : first;
}

function halvesOf<Item>(items: readonly Item[]): Item[][] {
  return [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
}
