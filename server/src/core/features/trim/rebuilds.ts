/** What a change to each header costs. */
import { compiledGraphs, writtenGraphs } from '../../context/source-graphs';
import { byPath, type File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import type { Task } from '../../task';

/** The build's sources, or with no build, all. */
export function countedSources(map: IncludeMap): File[] {
  const { build } = map;
  return (
    build
      ? [...new Set(build.units.map((unit) => build.sourceOf(unit)))]
      : map.files().filter((file) => map.isSource(file))
  ).sort(byPath);
}

export function isProjectFile(map: IncludeMap, file: File | undefined): file is File {
  return file !== undefined && map.layout.rootOf(file.folder) !== undefined;
}

/** For each of the project's files: how many sources read it, besides itself. */
export const readCounts = slowQuery(['links'], function* (map: IncludeMap): Task<ReadonlyMap<File, number>> {
  const { graph, entries } = yield* map.build
    ? compiledGraphs(map, map.build.units)
    : writtenGraphs(map, countedSources(map));
  const [counts, stamps] = [new Int32Array(graph.first.length), new Int32Array(graph.first.length)];
  let stamp = 0;
  for (const entry of entries) {
    const pending = entry === undefined ? [] : [entry];
    if (entry !== undefined) stamps[entry] = ++stamp;
    for (let node; (node = pending.pop()) !== undefined;) {
      for (let edge = graph.first[node]!; edge >= 0; edge = graph.next[edge]!) {
        const target = graph.to[edge]!;
        if (stamps[target] === stamp) continue;
        stamps[target] = stamp;
        counts[target]!++;
        pending.push(target);
      }
    }
    yield;
  }
  return new Map(
    map.tree.files.flatMap((file) =>
      counts[file.id]! > 0 && isProjectFile(map, file) ? [[file, counts[file.id]!]] : [],
    ),
  );
});

export interface Rebuilds {
  readonly file: File;
  readonly sources: number;
  /** Undefined with no history. */
  readonly changes: number | undefined;
}

/** By the sources that a header rebuilds, times the commits that changed it. */
export function* rankByRebuilds(
  map: IncludeMap,
  commits: ReadonlyMap<File, number> | undefined,
): Task<Rebuilds[]> {
  const costOf = ({ sources, changes = 1 }: Rebuilds): number => sources * changes;
  return [...(yield* readCounts(map))]
    .map(([file, sources]) => ({ file, sources, changes: commits && (commits.get(file) ?? 0) }))
    .sort((a, b) => costOf(b) - costOf(a) || b.sources - a.sources || byPath(a.file, b.file));
}
