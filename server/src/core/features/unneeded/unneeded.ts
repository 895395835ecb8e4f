/** Which includes can go without breaking any build. In doubt, a line stays. */
import { getOrCreate } from '../../collections';
import { contextFrom, workspaceContext } from '../../context/context';
import { byPlace } from '../../context/hops';
import { describeOtherWay, otherWayTo } from '../../context/other-way';
import { byPath, type File } from '../../files/nodes';
import { LIMITS } from '../../limits';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import type { Include } from '../../map/records';
import { type Kept, unknown } from '../../symbols/fixed-lines';
import type { Change } from '../../symbols/trial/changes';
import type { Objection } from '../../symbols/trial/harm';
import { Roots } from '../../symbols/trial/roots';
import { type Savings, screen } from '../../symbols/trial/screening';
import type { Progress, Task } from '../../task';
import { formatBytes, formatNumber } from '../../text';
import { sortLines, type Staying } from './candidates';

export type Verdict =
  Staying | { readonly kind: 'unneeded'; readonly savedBytes: number; readonly savings: Savings };

export interface Unneeded extends Change {
  readonly include: Include;
  readonly savedBytes: number;
}

type Saving = Pick<Unneeded, 'include' | 'savedBytes'>;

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
  /** With more files than these above a header, its lines are not tried. */
  readonly mostReaders?: number;
  readonly onProgress?: Progress;
}

/** "saves 2 kB", or "already included through x.h". Undefined if only other files have another way to it. */
export function describeSaving(map: IncludeMap, { include, savedBytes }: Saving): string | undefined {
  if (savedBytes > 0) return `saves ${formatBytes(savedBytes)}`;
  const way = otherWayTo(contextFrom(workspaceContext(map), include.file), include.file, include);
  return way && describeOtherWay(include, way);
}

/** The same in brackets, to follow other words. */
export function withSaving(text: string, map: IncludeMap, line: Saving): string {
  const saving = describeSaving(map, line);
  return saving ? `${text} (${saving})` : text;
}

/** For a hint or a hover. Each unneeded line of the file can go alone, and all can go together. */
export const verdictsOn = slowQuery(['links', 'texts'], function* (map: IncludeMap, file: File): Task<
  Map<Include, Verdict>
> {
  const verdicts = yield* judge(map, [file], { mostReaders: LIMITS.hintReaders });
  return new Map([...verdicts].filter(([include]) => include.file === file));
});

export function* survey(map: IncludeMap, files: readonly File[], options: SurveyOptions = {}): Task<Survey> {
  const [unneeded, forIncluders]: [Unneeded[], Include[]] = [[], []];
  const total = new Map<File, Set<File>>();
  for (const [include, verdict] of yield* judge(map, files, options)) {
    if (verdict.kind === 'kept' && verdict.isForIncluders) forIncluders.push(include);
    if (verdict.kind !== 'unneeded') continue;
    unneeded.push({ include, savedBytes: verdict.savedBytes, removed: [include], added: [] });
    for (const [source, lost] of verdict.savings)
      for (const file of lost) getOrCreate(total, source, () => new Set()).add(file);
  }
  unneeded.sort((a, b) => b.savedBytes - a.savedBytes || byPlace(a.include, b.include));
  return { unneeded, forIncluders: forIncluders.sort(byPlace), savedBytes: bytesOf(map, total) };
}

function* judge(
  map: IncludeMap,
  files: readonly File[],
  options: SurveyOptions,
): Task<Map<Include, Verdict>> {
  const { together = false, only, mostReaders, onProgress } = options;
  const verdicts = new Map<Include, Verdict>();
  const roots = yield* Roots.around(map, files);
  // Headers come first, since the savings are there.
  const ordered = files.toSorted((a, b) => Number(map.isSource(a)) - Number(map.isSource(b)) || byPath(a, b));
  const waiting: Change[] = [];
  const sorted = new Set<File>();
  const settle = function* (changes: readonly Change[], progress?: Progress): Task<void> {
    const groupOf = together ? undefined : ({ removed }: Change): File => removed[0]!.file;
    const { harms, savings } = yield* screen(map, roots, changes, {
      groupOf,
      isExact: true,
      onProgress: progress,
    });
    for (const change of changes) {
      const [objection, saved = new Map()] = [harms.get(change), savings.get(change)];
      for (const line of change.removed)
        verdicts.set(
          line,
          objection
            ? keptFor(map, line, objection)
            : { kind: 'unneeded', savedBytes: bytesOf(map, saved), savings: saved },
        );
    }
  };
  for (const [index, file] of ordered.entries()) {
    onProgress?.(index, files.length, 'file');
    if (sorted.has(file)) continue;
    const { staying, removals } = yield* sortLines(map, file);
    for (const [line, verdict] of staying) verdicts.set(line, verdict);
    const wanted = removals.filter(({ removed }) => !only || removed.every((line) => only.has(line)));
    for (const { removed } of removals) for (const line of removed) sorted.add(line.file);
    const doubt = wanted.length > 0 ? yield* doubtAbout(file, roots, mostReaders) : undefined;
    if (doubt) for (const line of wanted.flatMap(({ removed }) => removed)) verdicts.set(line, doubt);
    // A source has just been read, and unless other lines bear on it, nothing else needs to be.
    else if (roots.includersOf(file).length === 0 && !(together && waiting.length > 0) && map.isSource(file))
      yield* settle(wanted);
    else waiting.push(...wanted);
  }
  yield* settle(waiting, onProgress);
  return verdicts;
}

function* doubtAbout(file: File, roots: Roots, mostReaders: number | undefined): Task<Kept | undefined> {
  if (mostReaders !== undefined && (yield* roots.outnumber(file, mostReaders)))
    return unknown(
      `more than ${formatNumber(mostReaders)} files include this one. Show Unneeded Includes tries them all`,
    );
  const unseen = yield* roots.describeUnseenReader(file);
  return unseen === undefined ? undefined : unknown(unseen);
}

function keptFor(map: IncludeMap, { file }: Include, { reason, isDoubt, root, user }: Objection): Kept {
  const where =
    root === file || root === user
      ? ''
      : ` (when ${root.name} is compiled${map.isSource(root) ? '' : ' alone'})`;
  return {
    kind: 'kept',
    reason: reason + where,
    isUnknown: isDoubt,
    isForIncluders: root !== file && user !== undefined && user !== file,
  };
}

function bytesOf(map: IncludeMap, savings: ReadonlyMap<File, Iterable<File>>): number {
  let bytes = 0;
  for (const files of savings.values()) for (const file of new Set(files)) bytes += map.scanOf(file).size;
  return bytes;
}
