/** What each include costs: the bytes that sources read only because of it. */
import { getOrCreate, NONE } from '../../collections';
import { type Candidate, Reason } from '../../context/candidates';
import type { IncludeContext } from '../../context/context';
import { nextFiles } from '../../context/hops';
import { byPath, type File } from '../../files/nodes';
import { Dominators } from '../../graph/dominators';
import { reachInSteps } from '../../graph/walk';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import type { Include } from '../../map/records';
import type { Task } from '../../task';
import { compiledGraphs, type SourceGraphs, writtenGraphs } from '../../context/source-graphs';

export interface Cost extends Candidate {
  /** The bytes that the build would stop reading without the include, summed over its sources. */
  readonly addedBytes: number;
  /** The compilations in which it is the only way to its target. */
  readonly units: number;
}

/** For a file in more sources than this, measuring everything once serves the next question too. */
const MANY_SOURCES = 1000;

/** Every include in the workspace that costs anything, the costliest first. */
export function* allCosts(context: IncludeContext): Task<Cost[]> {
  const { map } = context;
  return (yield* measureAll(map))
    .filter(
      ({ include, addedBytes }) =>
        addedBytes > 0 && include.keyword !== 'forced' && map.isWorkspaceFile(include.file),
    )
    .sort(
      (a, b) =>
        b.addedBytes - a.addedBytes ||
        byPath(a.include.file, b.include.file) ||
        a.include.line - b.include.line,
    );
}

/** The costs of one file's includes, to the context's source or else to all. One that is absent costs nothing. */
export const costsIn = slowQuery(['links'], function* (context: IncludeContext, file: File): Task<Cost[]> {
  const { map, source } = context;
  const units = source ? context.units : (map.build?.unitsReading(file) ?? NONE);
  const climb = nextFiles(context, 'includers', { upTo: Reason.SameName });
  const readers = source ? [source] : map.build ? NONE : yield* reachInSteps([file], climb);
  const sources = units.length > 0 ? [] : sourcesAmong(map, readers);
  const costs = yield* units.length + sources.length > MANY_SOURCES
    ? measureAll(map)
    : measure(units.length > 0 ? compiledGraphs(map, units) : writtenGraphs(map, sources));
  return costs.filter(({ include }) => include.file === file);
});

const measureAll = slowQuery(['links'], (map: IncludeMap) =>
  measure(
    map.build ? compiledGraphs(map, map.build.units) : writtenGraphs(map, sourcesAmong(map, map.files())),
  ),
);

function sourcesAmong(map: IncludeMap, files: Iterable<File>): File[] {
  return [...files].filter((file) => map.isSource(file) && map.isMember(file));
}

function* measure(preparation: Task<SourceGraphs>): Task<Cost[]> {
  const { graph, entries, hopOf } = yield* preparation;
  const dominators = new Dominators(graph);
  const bytes = new Float64Array(graph.to.length);
  const units = new Int32Array(graph.to.length);
  const add = (edge: number, weight: number): void => {
    bytes[edge]! += weight;
    units[edge]!++;
  };
  for (const entry of entries) {
    if (entry !== undefined) dominators.forEachBridge(entry, add);
    yield;
  }
  // Units that found one target by different search folders took different edges for it.
  const costs = new Map<Include, Map<File, Cost>>();
  for (let edge = 0; edge < units.length; edge++) {
    const hop = units[edge]! > 0 ? hopOf(edge) : undefined;
    if (!hop) continue;
    const byTarget = getOrCreate(costs, hop.include, () => new Map<File, Cost>());
    const { addedBytes = 0, units: count = 0 } = byTarget.get(hop.file) ?? {};
    byTarget.set(hop.file, { ...hop, addedBytes: addedBytes + bytes[edge]!, units: count + units[edge]! });
    if (costs.size % 1000 === 0) yield;
  }
  return [...costs.values()].flatMap((byTarget) => [...byTarget.values()]);
}
