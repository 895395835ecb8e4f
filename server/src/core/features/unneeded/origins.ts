/** The files from which a compiler may start. */
import { NONE } from '../../collections';
import { Reason } from '../../context/candidates';
import { computedNames, type NamedLines } from '../../context/computed-names';
import { workspaceContext } from '../../context/context';
import { nextFiles } from '../../context/hops';
import { absentNaming, describeUnread, OUTSIDE_CHECKOUT, unreadIncluders } from '../../context/unseen';
import { byPath, type File } from '../../files/nodes';
import { walk } from '../../graph/walk';
import { LIMITS } from '../../limits';
import type { IncludeMap } from '../../map/include-map';
import { Library } from '../../names/library';
import { keyOf } from '../../names/vocabulary';
import type { Task } from '../../task';
import { SourceFiles } from './source-files';

export interface Origin {
  readonly sourceFiles: SourceFiles;
  readonly file: File;
  readonly forced: readonly File[];
  /** Otherwise its inline functions come out as functions. */
  readonly isOptimized: boolean;
  /** The macros that its `-D` flags define. One may be a header's guard. */
  readonly presetKeys: ReadonlySet<number>;
}

/** One for each search path that the file is built with. */
export function originsOf(map: IncludeMap, file: File): Origin[] {
  const forced = map
    .forcedInto(file)
    .flatMap(({ link }) => link.targets.slice(0, 1).map((target) => target.file));
  const units = map.build?.unitsOf(file) ?? NONE;
  // A header by itself emits nothing.
  const isOptimized = !map.isSource(file) || (units.length > 0 && units.every((unit) => unit.isOptimized));
  const { vocabulary } = Library.of(map);
  const keyFor = (name: string): number => keyOf(vocabulary.idOf(name));
  const presetKeys = new Set(units.flatMap(({ flagMacros }) => flagMacros.map(keyFor)));
  return SourceFiles.allFor(map, file).map((sourceFiles) => ({
    sourceFiles,
    file,
    forced,
    isOptimized,
    presetKeys,
  }));
}

/**
 * The other sources that may read a file, in the build or not, and the headers above it that nothing includes.
 * The search ends early when it has more than `enough`.
 */
export function* readersOf(map: IncludeMap, file: File, enough = Infinity): Task<File[]> {
  return (yield* above(map, file, enough)).readers;
}

/** Why a file that we could not read may read this one too, if it may. */
export function* unseenReaderOf(map: IncludeMap, file: File): Task<string | undefined> {
  const unread =
    map.isSource(file) && !map.isIncluded(file) ? undefined : describeUnread(map, unreadIncluders(map));
  if (unread) return `${unread}, and may include this file`;
  for (const each of map.unseen.absent.length > 0
    ? (yield* above(map, file, LIMITS.judgedSources)).reached
    : NONE) {
    const absent = absentNaming(map, each).find(({ mayInclude }) => mayInclude);
    if (absent) return `${map.layout.label(absent.entry)} ${OUTSIDE_CHECKOUT}, and may include ${each.name}`;
  }
  return undefined;
}

interface Above {
  /** The file, and all that may lead to it. */
  readonly reached: ReadonlySet<File>;
  readonly readers: File[];
}

function* above(map: IncludeMap, file: File, enough: number): Task<Above> {
  const written = yield* climb(map, file, enough);
  // What the computed includes may name takes a reading of every file, which these two can do without.
  const isCompiledAlone = written.readers.length === 0 && map.build?.unitsOf(file).length;
  if (written.readers.length > enough || isCompiledAlone) return written;
  return yield* climb(map, file, enough, yield* computedNames(map));
}

function* climb(map: IncludeMap, file: File, enough: number, computed?: NamedLines): Task<Above> {
  const includers = nextFiles(workspaceContext(map), 'includers', {
    upTo: Reason.SameName,
    computed,
    forced: true,
  });
  const reached = new Set<File>();
  const readers: File[] = [];
  for (const each of walk([file], includers, reached)) {
    if (each !== file && (map.isSource(each) || !map.isIncluded(each))) readers.push(each);
    if (readers.length > enough) break;
    yield;
  }
  return { reached, readers: readers.sort(byPath) };
}

/** Reads the names of all that an origin may reach, which is the slow part of a judgement. */
export function* load({ sourceFiles, file, forced }: Origin): Task<void> {
  const files = new Set([file, ...forced].filter((each) => !sourceFiles.loaded.has(each)));
  for (const each of files) {
    for (const line of sourceFiles.nodeOf(each).lines)
      for (const target of line?.targets ?? NONE) if (!sourceFiles.loaded.has(target)) files.add(target);
    yield;
  }
  for (const each of files) sourceFiles.loaded.add(each);
}
