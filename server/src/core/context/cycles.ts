/** The includes that lead back to their own file. A contested guess closes no cycle, and nor do two units together. */
import { getOrCreate, groupBy, NONE } from '../collections';
import type { File } from '../files/nodes';
import { areTogether, type Components, strongComponents } from '../graph/components';
import { shortestPath } from '../graph/walk';
import type { BuildIndex } from '../map/build-index';
import type { IncludeMap } from '../map/include-map';
import { slowQuery } from '../map/memos';
import type { Include } from '../map/records';
import type { Task } from '../task';
import { type Candidate, filesOf, isContested, Reason } from './candidates';
import type { IncludeContext } from './context';
import { downward, hopsAt } from './hops';

/** A file's edges within its component, as one unit takes them or as they are written. */
type CycleHops = (file: File) => readonly Candidate[];

export class IncludeCycles {
  constructor(
    readonly components: Components<File>,
    private readonly hopsWith: (include: Include) => CycleHops | undefined,
  ) {}

  /** Where the include leads on its cycle; undefined if it is on none. */
  hopOf(include: Include): Candidate | undefined {
    return this.hopsWith(include)?.(include.file).find((hop) => hop.include === include);
  }

  /** A shortest closed chain that starts with the hop. */
  chainThrough(hop: Candidate): Candidate[] {
    const { include, file } = hop;
    return [
      hop,
      ...(file === include.file ? NONE : shortestPath(file, include.file, downward(this.hopsWith(include)!))),
    ];
  }
}

/** With `from`, only among the files that it reaches. */
export const includeCycles = slowQuery(
  ['links'],
  function* (context: IncludeContext, from?: File): Task<IncludeCycles> {
    const { map, scope } = context;
    const along = { follows: (include: Include) => hasKnownOrder(include) && !isContested(map, include) };
    // Most files are sources that nothing includes, and so on no cycle.
    const starts = from ? [from] : map.files().filter((file) => map.isIncluded(file));
    const components = yield* strongComponents(starts, (file) =>
      filesOf(hopsAt(context, file, 'includes', along)),
    );
    if (scope === 'build' && map.build && (!from || components.has(from)))
      return yield* cyclesOfUnits(map, map.build, components);
    const inner = new Map<File, Candidate[]>();
    const hops: CycleHops = (file) =>
      getOrCreate(inner, file, () =>
        hopsAt(context, file, 'includes', along).filter((hop) => areTogether(components, file, hop.file)),
      );
    return new IncludeCycles(components, ({ file }) => (components.has(file) ? hops : undefined));
  },
);

/** Within the components that all units make together, finds the cycles of each unit. */
function* cyclesOfUnits(map: IncludeMap, build: BuildIndex, together: Components<File>): Task<IncludeCycles> {
  const hopsByEdge = new Map<number, Candidate>();
  for (const file of together.keys())
    for (const [include, { takenEdges }] of map.sitesOf(file))
      for (const { number, target, execution } of include.keyword === 'forced' ? NONE : takenEdges)
        if (execution === 'certain' && target && areTogether(together, file, target.file))
          hopsByEdge.set(number, { include, file: target.file, reason: Reason.Target });
  const isInner = new Uint8Array(build.edges.length);
  for (const number of hopsByEdge.keys()) isInner[number] = 1;

  const firstUnitWith = new Map<Include, CycleHops>();
  const cyclic = new Set<Candidate>();
  const known = new Set<string>();
  for (const { edges } of hopsByEdge.size > 0 ? build.units : NONE) {
    const numbers = edges.filter((number) => isInner[number]).sort();
    if (known.size === known.add(numbers.join()).size) continue;
    const taken = Array.from(numbers, (number) => hopsByEdge.get(number)!);
    const components = yield* componentsOf(taken);
    const own = taken.filter(({ include, file }) => areTogether(components, include.file, file));
    const byFile = groupBy(
      own.toSorted((a, b) => a.include.line - b.include.line),
      ({ include }) => include.file,
    );
    for (const hop of own) {
      cyclic.add(hop);
      getOrCreate(firstUnitWith, hop.include, () => (file: File) => byFile.get(file) ?? NONE);
    }
    yield;
  }
  return new IncludeCycles(yield* componentsOf([...cyclic]), (include) => firstUnitWith.get(include));
}

/** Which of two wrappers comes first is not known from the text, and only one of them goes on to the other. */
function hasKnownOrder({ keyword, state }: Include): boolean {
  return keyword !== 'include_next' || state === 'active';
}

function componentsOf(hops: readonly Candidate[]): Task<Components<File>> {
  const byFile = groupBy(hops, ({ include }) => include.file);
  return strongComponents(byFile.keys(), (file) => filesOf(byFile.get(file) ?? NONE));
}
