/** Which includes can go without breaking any build. In doubt, a line stays. */
import { NONE } from '../../collections';
import { describeOpaqueLines } from '../../context/computed-names';
import { byPlace } from '../../context/hops';
import { hardLinksOf, sameLineIn } from '../../context/other-paths';
import { byPath, type File } from '../../files/nodes';
import { LIMITS } from '../../limits';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import type { Include } from '../../map/records';
import { Library } from '../../names/library';
import type { Task } from '../../task';
import { formatBytes, formatNumber } from '../../text';
import { excuseForFile, excusesIn, isPlainC } from './excuses';
import { describeHarm } from './harm';
import { load, originsOf, readersOf, unseenReaderOf } from './origins';
import { addSavings, bytesOf, type Savings, tryOn } from './trial';
import { usedKeys } from './uses';

export type Verdict =
  | { readonly kind: 'used' }
  | { readonly kind: 'unneeded'; readonly savedBytes: number; readonly savings: Savings }
  /** `reason` goes on from "It stays, since". A header's line `isForIncluders` if the header could do without it. */
  | { readonly kind: 'kept'; readonly reason: string; readonly isForIncluders: boolean };

export interface Unneeded {
  readonly include: Include;
  readonly savedBytes: number;
}

export interface Survey {
  /** The largest saving first. */
  readonly unneeded: Unneeded[];
  /** The lines of headers that only their includers need. */
  readonly forIncluders: Include[];
  /** What all the lines save, with each file counted once for a source. */
  readonly savedBytes: number;
}

export interface SurveyOptions {
  /** The lines of different files can go together too. */
  readonly together?: boolean;
  /** No other line may go. */
  readonly only?: ReadonlySet<Include>;
  readonly onProgress?: (done: number) => void;
}

const kept = (reason: string, isForIncluders = false): Verdict => ({ kind: 'kept', reason, isForIncluders });

export function describeSaving(savedBytes: number): string {
  return savedBytes > 0 ? `saves ${formatBytes(savedBytes)}` : 'no source would read less';
}

/** The unneeded lines of one file can all go together. */
export const verdictsOn = slowQuery(['links', 'texts'], function* (map: IncludeMap, file: File): Task<
  Map<Include, Verdict>
> {
  return new Map([...(yield* judge(map, file, new Set()))].filter(([include]) => include.file === file));
});

export function* survey(
  map: IncludeMap,
  files: readonly File[],
  { together = false, only, onProgress }: SurveyOptions = {},
): Task<Survey> {
  const removed = new Set<Include>();
  const [unneeded, forIncluders]: [Unneeded[], Include[]] = [[], []];
  const savings = new Map<File, Set<File>>();
  const judged = new Set<File>();
  // Headers come first, since the savings are there.
  const ordered = files.toSorted((a, b) => Number(map.isSource(a)) - Number(map.isSource(b)) || byPath(a, b));
  for (const [index, file] of ordered.entries()) {
    for (const [include, verdict] of judged.has(file)
      ? NONE
      : yield* judge(map, file, together ? removed : new Set(), only)) {
      judged.add(include.file);
      if (verdict.kind === 'unneeded') {
        unneeded.push({ include, savedBytes: verdict.savedBytes });
        addSavings(savings, verdict.savings);
      } else if (verdict.kind === 'kept' && verdict.isForIncluders) forIncluders.push(include);
    }
    onProgress?.(index + 1);
    yield;
  }
  unneeded.sort((a, b) => b.savedBytes - a.savedBytes || byPlace(a.include, b.include));
  return { unneeded, forIncluders: forIncluders.sort(byPlace), savedBytes: bytesOf(map, savings) };
}

/**
 * From the last line up. It adds those that can go to `removed`, and judges each as if those were gone.
 * The file's hard links are judged with it, since a line goes from all of them or from none.
 */
function* judge(
  map: IncludeMap,
  file: File,
  removed: Set<Include>,
  only?: ReadonlySet<Include>,
): Task<Map<Include, Verdict>> {
  const verdicts = new Map<Include, Verdict>();
  const twins = hardLinksOf(map, file);
  const judges = new Map<File, LineJudge>();
  for (const include of map
    .includesOf(file)
    .filter(({ state }) => state !== 'dead')
    .reverse()) {
    const lines = [include, ...twins.flatMap((twin) => sameLineIn(map, twin, include) ?? [])];
    if (only && !lines.every((line) => only.has(line))) continue;
    for (const line of lines) {
      if (!judges.has(line.file)) judges.set(line.file, yield* judgeFor(map, line.file, removed));
      verdicts.set(line, yield* judges.get(line.file)!(line));
    }
    const staying = lines.find((line) => verdicts.get(line)!.kind !== 'unneeded');
    for (const line of lines) {
      if (!staying) removed.add(line);
      else if (verdicts.get(line)!.kind === 'unneeded')
        verdicts.set(line, kept(`${map.label(staying.file)} is a hard link to this file, and may need it`));
    }
  }
  return verdicts;
}

type LineJudge = (include: Include) => Task<Verdict>;

function* judgeFor(map: IncludeMap, file: File, removed: ReadonlySet<Include>): Task<LineJudge> {
  const excuse = excuseForFile(map, file);
  const origins = excuse ? [] : originsOf(map, file);
  const used = new Set<Include>();
  for (const origin of origins) {
    yield* load(origin);
    for (const [line, keys] of usedKeys(origin, Library.of(map).vocabulary))
      if (keys.length > 0) used.add(line.include);
  }
  const excuseFor = excuse ? () => excuse : excusesIn(map, origins[0]!);
  let readers: File[] | undefined;
  return function* (include) {
    if (used.has(include)) return { kind: 'used' };
    const reason = excuseFor(include) ?? (yield* unseenReaderOf(map, file));
    if (reason) return kept(reason);
    return yield* tryLine(
      map,
      include,
      (readers ??= yield* readersOf(map, file, LIMITS.judgedSources)),
      removed,
    );
  };
}

function* tryLine(
  map: IncludeMap,
  include: Include,
  readers: readonly File[],
  removed: ReadonlySet<Include>,
): Task<Verdict> {
  const foreign = readers.find((source) => !isPlainC(map, source));
  if (foreign) return kept(`${foreign.name} may read this file, and is not C`);
  if (readers.length === 0 && !map.isSource(include.file) && (yield* describeOpaqueLines(map)))
    return kept('nothing is seen to include this file, and a computed include may');
  const isNamesOnly = !map.isSource(include.file) && readers.length > 0;
  const alone = yield* tryOn(map, [include.file], include, { removed, isNamesOnly });
  if (alone.harm) return kept(describeHarm(alone.harm, include.file));
  if (readers.length > LIMITS.judgedSources)
    return kept(`more than ${formatNumber(LIMITS.judgedSources)} sources read this file`);
  const others = yield* tryOn(map, readers, include, { removed });
  if (!others.harm) {
    const savings = new Map([...alone.savings, ...others.savings]);
    return { kind: 'unneeded', savedBytes: bytesOf(map, savings), savings };
  }
  const { harm, origin } = others;
  const isReliedOn = (harm.kind === 'needed' || harm.kind === 'order') && harm.node.file !== include.file;
  return kept(`in ${origin.file.name}, ${describeHarm(harm, origin.file)}`, isReliedOn);
}
