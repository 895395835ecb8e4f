import { getOrCreate } from '../collections';
import { byPath, type File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { type Basis, basisOf, forEachStep, inScope, reach, type Scope, type Walk, walkIn } from './reach';

/** One include, and which of its targets the chain goes on to. */
export interface Hop {
  readonly include: Include;
  readonly to: File;
}

export interface Explanation {
  /** A shortest chain; empty when there is none. */
  readonly chain: readonly Hop[];
  /** The includes of the first file that lead to the last. All must go to cut it off. */
  readonly gateways: readonly Hop[];
  readonly basis: Basis;
}

type Allows = (include: Include, to: File) => boolean;

/** Why `from` includes `to`. Of equally short chains, one that the build takes is preferred. */
export function why(map: IncludeMap, from: File, to: File, scope: Scope): Explanation {
  const allows = scope === 'build' ? takenBy(map, from) : (include: Include) => inScope(include, scope);
  let chain = shortestChain(map, from, (file) => file === to, allows);
  if (scope === 'all' && map.build) {
    const built = shortestChain(map, from, (file) => file === to, takenBy(map, from));
    if (built.length === chain.length) chain = built;
  }
  return {
    chain,
    gateways: chain.length === 0 ? [] : gateways(map, from, to, allows),
    basis: basisOf(map, scope),
  };
}

/** How a header gets into the nearest source. */
export function lineage(map: IncludeMap, header: File, scope: Scope): Explanation {
  const walk: Walk = { ...walkIn(scope, 'includers'), forced: true };
  const seen = new Set([header]);
  for (let level = [header]; level.length > 0;) {
    const next: File[] = [];
    for (const file of level)
      forEachStep(map, file, walk, (includer) => seen.size < seen.add(includer).size && next.push(includer));
    const sources = next.filter((file) => map.kindOf(file) === 'source' && map.isWorkspaceFile(file));
    for (const source of sources.sort(byPath)) {
      const explanation = why(map, source, header, scope);
      if (explanation.chain.length > 0) return explanation;
    }
    level = next;
  }
  return { chain: [], gateways: [], basis: basisOf(map, scope) };
}

/** The build's answer where it has one, and otherwise the answer over all includes. */
export function explain(map: IncludeMap, from: File | undefined, to: File): Explanation {
  const ask = (scope: Scope): Explanation => (from ? why(map, from, to, scope) : lineage(map, to, scope));
  const built = map.build && ask('build');
  return built?.chain.length ? built : ask('all');
}

/** Breadth first, in the order of the lines. The goal may be the start, which gives a cycle. */
export function shortestChain(
  map: IncludeMap,
  from: File,
  isGoal: (file: File) => boolean,
  allows: Allows,
): Hop[] {
  const walk: Walk = { direction: 'includes', follows: () => true, forced: true };
  const arrivals = new Map<File, Hop>();
  const queue = [from];
  let goal: File | undefined;
  for (let index = 0; index < queue.length && !goal; index++) {
    forEachStep(map, queue[index]!, walk, (to, include) => {
      if (goal || arrivals.has(to) || !allows(include, to)) return;
      arrivals.set(to, { include, to });
      if (isGoal(to)) goal = to;
      else if (to !== from) queue.push(to);
    });
  }
  const chain: Hop[] = [];
  for (
    let hop = goal && arrivals.get(goal);
    hop;
    hop = hop.include.file === from ? undefined : arrivals.get(hop.include.file)
  ) {
    chain.push(hop);
  }
  return chain.reverse();
}

/** The edges of the units that read `file`. The edges of all units together could form a chain that none has. */
function takenBy(map: IncludeMap, file: File): Allows {
  const { build } = map;
  const taken = new Uint8Array(build?.edges.length ?? 0);
  for (const { edges } of build?.unitsReading(file) ?? []) for (const number of edges) taken[number] = 1;
  const sites = new Map<File, ReturnType<IncludeMap['sitesOf']>>();
  return (include, to) => {
    const site = getOrCreate(sites, include.file, () => map.sitesOf(include.file)).get(include);
    return (
      site?.edges.some(
        ({ number, target, execution }) => taken[number] && target?.file === to && execution === 'certain',
      ) ?? false
    );
  };
}

function gateways(map: IncludeMap, from: File, to: File, allows: Allows): Hop[] {
  const everything: Walk = { direction: 'includes', follows: ({ state }) => state !== 'dead', forced: true };
  const ahead = new Set(reach(map, [from], everything));
  // Back from the goal, but never through `from`: an include that only cycles back to it leads nowhere new.
  const leading = new Set([to]);
  for (const file of leading) {
    forEachStep(map, file, { ...everything, direction: 'includers' }, (includer, include) => {
      if (includer !== from && ahead.has(includer) && allows(include, file)) leading.add(includer);
    });
  }
  const hops: Hop[] = [];
  forEachStep(
    map,
    from,
    everything,
    (next, include) => leading.has(next) && allows(include, next) && hops.push({ include, to: next }),
  );
  return hops;
}
