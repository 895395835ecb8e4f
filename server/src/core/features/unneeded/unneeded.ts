/** Which includes can go without breaking any build. In doubt, a line stays. */
import { NONE } from '../../collections';
import { describeOpaqueLines } from '../../context/computed-names';
import { contextFrom, workspaceContext } from '../../context/context';
import { byPlace } from '../../context/hops';
import { hardLinksOf, sameLineIn } from '../../context/other-paths';
import { describeOtherWay, otherWayTo } from '../../context/other-way';
import { byPath, type File } from '../../files/nodes';
import { LIMITS } from '../../limits';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import type { Include } from '../../map/records';
import { Library } from '../../names/library';
import type { Task } from '../../task';
import { formatBytes, formatNumber } from '../../text';
import { excuseForFile, excusesIn, isPlainC, type Kept, kept, unknown } from './excuses';
import { describeHarm, type Harm } from './harm';
import { load, originsOf, readersOf, unseenReaderOf } from './origins';
import { addSavings, bytesOf, type Savings, tryOn } from './trial';
import { usedKeys } from './uses';

export type Verdict =
  | { readonly kind: 'used' }
  | { readonly kind: 'unneeded'; readonly savedBytes: number; readonly savings: Savings }
  | Kept;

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

/** "saves 2 kB", or "already included through x.h". Undefined if only other files have another way to it. */
export function describeSaving(map: IncludeMap, { include, savedBytes }: Unneeded): string | undefined {
  if (savedBytes > 0) return `saves ${formatBytes(savedBytes)}`;
  const way = otherWayTo(contextFrom(workspaceContext(map), include.file), include.file, include);
  return way && describeOtherWay(include, way);
}

/** The same in brackets, to follow other words. */
export function withSaving(text: string, map: IncludeMap, line: Unneeded): string {
  const saving = describeSaving(map, line);
  return saving ? `${text} (${saving})` : text;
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
    const excused = excuseFor(include);
    if (excused) return excused;
    const unseen = yield* unseenReaderOf(map, file);
    if (unseen) return unknown(unseen);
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
  if (foreign) return unknown(`${foreign.name} may read this file, and is not C`);
  if (readers.length === 0 && !map.isSource(include.file) && (yield* describeOpaqueLines(map)))
    return unknown('nothing is seen to include this file, but an #include of a macro may');
  const isNamesOnly = !map.isSource(include.file) && readers.length > 0;
  const alone = yield* tryOn(map, [include.file], include, { removed, isNamesOnly });
  if (alone.harm) return keptFor(alone.harm);
  if (readers.length > LIMITS.judgedSources)
    return unknown(`more than ${formatNumber(LIMITS.judgedSources)} sources read this file`);
  const others = yield* tryOn(map, readers, include, { removed });
  if (!others.harm) {
    const savings = new Map([...alone.savings, ...others.savings]);
    return { kind: 'unneeded', savedBytes: bytesOf(map, savings), savings };
  }
  const { harm, origin } = others;
  const isReliedOn = (harm.kind === 'needed' || harm.kind === 'order') && harm.node.file !== include.file;
  const verdict = keptFor(harm);
  const isOwn = harm.kind !== 'opaque' && harm.node.file === origin.file;
  const where = isOwn ? '' : ` (when ${origin.file.name} is compiled)`;
  return { ...verdict, reason: verdict.reason + where, isForIncluders: isReliedOn };
}

function keptFor(harm: Harm): Kept {
  return (harm.kind === 'opaque' ? unknown : kept)(describeHarm(harm));
}
