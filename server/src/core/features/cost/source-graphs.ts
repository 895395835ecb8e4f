/** The include graphs of many sources, as one flat graph whose edges are switched for each. Its nodes are file ids. */
import { getOrCreate, groupBy } from '../../collections';
import { type Candidate, candidates, filesOf, Reason } from '../../context/candidates';
import { dependsOnContext, SourceContext, workspaceContext } from '../../context/context';
import type { File } from '../../files/nodes';
import type { FlatGraph } from '../../graph/dominators';
import { reach, reachInSteps } from '../../graph/walk';
import type { SiteUse } from '../../map/build-index';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { UnitResult } from '../../preprocess/report';
import type { Task } from '../../task';

export interface SourceGraphs {
  readonly graph: FlatGraph;
  /** Taking the next one makes the graph that of its source. Undefined is only a chance to pause. */
  readonly entries: Iterable<number | undefined>;
  readonly hopOf: (edge: number) => Candidate | undefined;
}

/** Each source takes every branch, and where several files have a name, the one that it is guessed to mean. */
export function* writtenGraphs(map: IncludeMap, sources: readonly File[]): Task<SourceGraphs> {
  const context = workspaceContext(map);
  const hops: Candidate[] = [];
  /** For the files whose lines differ by source: the edges that all sources have, and the lines to choose for. */
  const choices = new Map<
    File,
    { readonly fixed: number[]; readonly lines: Map<Include, Map<File, number>> }
  >();
  const edgesOf = new Map<File, number[]>();
  const files = yield* reachInSteps(sources, (file) => {
    const [fixed, lines, first] = [[] as number[], new Map<Include, Map<File, number>>(), hops.length];
    for (const include of map.includesOf(file).filter((line) => context.counts(line))) {
      const isChosen = map.isIncluded(file) || !map.isSource(file) ? dependsOnContext(map, include) : false;
      const options = candidates(include, context, { upTo: isChosen ? Reason.OtherBuild : Reason.Target });
      const edges = new Map(options.map((hop) => [hop.file, hops.push(hop) - 1]));
      if (isChosen) lines.set(include, edges);
      else fixed.push(...edges.values());
    }
    edgesOf.set(file, fixed);
    if (lines.size > 0) choices.set(file, { fixed, lines });
    return filesOf(hops.slice(first));
  });

  const graph = emptyGraph(map, files, hops.length);
  hops.forEach(({ file }, edge) => ([graph.to[edge], graph.bundle[edge]] = [file.id, edge]));
  for (const [file, edges] of edgesOf) setEdges(graph, file.id, edges);
  function* entries(): Iterable<number | undefined> {
    for (const own of groupBy(sources, ({ folder }) => folder).values()) {
      const guesses = new SourceContext(map, 'all', own[0]!);
      reach(own, (file) => {
        const { fixed, lines } = choices.get(file) ?? {};
        if (!lines) return edgesOf.get(file)!.map((edge) => hops[edge]!.file);
        const edges = [...fixed!];
        for (const [line, options] of lines)
          for (const target of guesses.linkOf(line).targets)
            if (options.has(target.file)) edges.push(options.get(target.file)!);
        setEdges(graph, file.id, edges);
        return edges.map((edge) => hops[edge]!.file);
      });
      yield undefined;
      yield* own.map(({ id }) => id);
    }
  }
  return { graph, entries: entries(), hopOf: (edge) => hops[edge] };
}

/** Each unit takes the edges that the preprocessor took. */
export function* compiledGraphs(map: IncludeMap, units: readonly UnitResult[]): Task<SourceGraphs> {
  const build = map.build!;
  const edges = [...build.edges];
  const ids = Int32Array.from(build.files, ({ file }) => file.id);
  const graph = emptyGraph(map, filesOf(build.files), edges.length);
  const from = new Int32Array(edges.length);
  for (const { number, site, target } of edges) {
    from[number] = site.from.file.id;
    graph.to[number] = target?.file.id ?? -1;
    graph.bundle[number] = site.edges[0]!.number;
    if (number % 10_000 === 9999) yield;
  }
  function* entries(): Iterable<number> {
    for (const unit of units) {
      for (const number of unit.files) graph.first[ids[number]!] = -1;
      for (const edge of unit.edges) if (graph.to[edge]! >= 0) addEdge(graph, from[edge]!, edge);
      yield build.sourceOf(unit).id;
    }
  }
  const lines = new Map<File, Map<SiteUse, Include>>();
  const hopOf = (edge: number): Candidate | undefined => {
    const { site, target } = edges[edge]!;
    const include = getOrCreate(lines, site.from.file, () => map.linesOf(site.from.file)).get(site);
    return include && { include, file: target!.file, reason: Reason.Target };
  };
  return { graph, entries: entries(), hopOf };
}

function emptyGraph(map: IncludeMap, files: Iterable<File>, edgeCount: number): FlatGraph {
  const weight = new Float64Array(map.tree.files.length);
  for (const file of files) weight[file.id] = map.scanOf(file).size;
  const byEdge = (): Int32Array => new Int32Array(edgeCount);
  return {
    first: new Int32Array(weight.length).fill(-1),
    weight,
    next: byEdge(),
    to: byEdge(),
    bundle: byEdge(),
  };
}

function setEdges(graph: FlatGraph, node: number, edges: readonly number[]): void {
  graph.first[node] = -1;
  for (const edge of edges) addEdge(graph, node, edge);
}

function addEdge({ first, next }: FlatGraph, node: number, edge: number): void {
  next[edge] = first[node]!;
  first[node] = edge;
}
