/** How one file gets into another. It errs toward showing a chain, and marks the steps that are in doubt. */
import { getOrCreate, groupBy, NONE } from '../../collections';
import {
  type Candidate,
  candidates,
  type Extent,
  filesOf,
  otherCandidates,
  Reason,
} from '../../context/candidates';
import { computedNames } from '../../context/computed-names';
import {
  type Basis,
  contextFrom,
  contextOfReaders,
  type IncludeContext,
  type Scope,
  seenAs,
  workspaceContext,
} from '../../context/context';
import { downward, nextFiles } from '../../context/hops';
import { byPath, type File, sharedDepth } from '../../files/nodes';
import { type Digraph, edgesInto, levels, reach, shortestPath } from '../../graph/walk';
import type { EdgeUse } from '../../map/build-index';
import type { IncludeMap } from '../../map/include-map';
import { linkOf } from '../../map/linker';
import type { Include } from '../../map/records';
import type { Task } from '../../task';
import { countOf } from '../../text';

export interface Step extends Candidate {
  /** The line may mean another file, or may not be compiled. */
  readonly doubtful: boolean;
}

export interface Explanation {
  /** Empty when there is none. */
  readonly chain: readonly Step[];
  /** The includes of the first file that lead to the last. All must go to cut it off. */
  readonly gateways: readonly Step[];
  readonly basis: Basis;
}

/** A chain of best guesses is preferred to one through ties and macros, and that to one through any candidate. */
const EXTENTS = [Reason.Target, Reason.Macro, Reason.SameName];

/** How many of the sources at one distance from a header are asked for a chain of best guesses. */
const MOST_TRIED_SOURCES = 16;

/** The way by which the compiler first opens `to`, if a unit shows that. Otherwise a shortest chain. */
export function* why(outer: IncludeContext, from: File, to: File, extents = EXTENTS): Task<Explanation> {
  const { map, basis } = outer;
  const context = contextFor(outer, from);
  for (const upTo of context ? extents : NONE) {
    const steps = stepsIn(context!, {
      upTo,
      computed: upTo === Reason.Target ? undefined : yield* computedNames(map),
    });
    const shortest = shortestPath(from, to, steps);
    if (shortest.length > 0)
      return { chain: compiledChain(map, from, to) ?? shortest, gateways: gateways(from, to, steps), basis };
  }
  return { chain: NONE, gateways: NONE, basis };
}

/** How a header gets into the nearest source. */
export function* lineage(context: IncludeContext, header: File): Task<Explanation> {
  const { map, scope, basis } = context;
  const nearness = (file: File): number => sharedDepth(file.folder, header.folder);
  const isBuilt = (file: File): number => Number(map.build?.useOf(file) !== undefined);
  const tried: File[] = [];
  for (const isLastResort of [false, true]) {
    // Only when no source comes up at all: a macro may name the header, or the build have settled on another copy.
    if (isLastResort && tried.length > 0) break;
    const upTo = isLastResort && scope === 'all' ? Reason.OtherBuild : Reason.SameName;
    const computed = isLastResort ? yield* computedNames(map) : undefined;
    for (const level of levels(header, nextFiles(context, 'includers', { upTo, computed, forced: true }))) {
      const sources = [...level]
        .filter((file) => map.isSource(file) && map.isWorkspaceFile(file))
        .sort((a, b) => nearness(b) - nearness(a) || isBuilt(b) - isBuilt(a) || byPath(a, b));
      for (const source of scope === 'build' ? sources : sources.slice(0, MOST_TRIED_SOURCES)) {
        const explanation = yield* why(context, source, header, [Reason.Target]);
        if (explanation.chain.length > 0) return explanation;
        tried.push(source);
        yield;
      }
    }
  }
  for (const source of tried.slice(0, MOST_TRIED_SOURCES)) {
    const explanation = yield* why(context, source, header);
    if (explanation.chain.length > 0) return explanation;
  }
  return { chain: NONE, gateways: NONE, basis };
}

/** The build's answer where it has one, and otherwise the answer over all includes. */
export function* explain({ map }: IncludeContext, from: File | undefined, to: File): Task<Explanation> {
  const ask = (scope: Scope): Task<Explanation> =>
    from ? why(workspaceContext(map, scope), from, to) : lineage(workspaceContext(map, scope), to);
  const built = map.build && (yield* ask('build'));
  return built?.chain.length ? built : yield* ask('all');
}

/** The file that a step's line more likely means than the one that the chain goes on to. */
export function likelierThan({ include, reason }: Candidate): File | undefined {
  return reason === Reason.SameName ? include.link.targets[0]?.file : undefined;
}

/** Why a step is doubtful. */
export function describeDoubt(map: IncludeMap, step: Candidate): string {
  const { include, file } = step;
  const likelier = likelierThan(step);
  if (likelier) return `unlikely: this line probably finds ${map.label(likelier)}`;
  const others = filesOf(candidates(include, workspaceContext(map))).filter((other) => other !== file);
  const odds = step.reason === Reason.Target ? 'probably, but ' : '';
  if (others.length > 0)
    return `${odds}it may mean ${others.length === 1 ? map.label(others[0]!) : countOf(others.length, 'other file')}`;
  if (include.name.form === 'computed') return 'one of the files that its macro may name';
  return include.link.targets.length > 0
    ? 'the build may not compile this line'
    : 'the build does not find it there';
}

/** In the build, only the units that read a header count. The edges of all could form a chain that none has. */
function contextFor(outer: IncludeContext, file: File): IncludeContext | undefined {
  const own = contextFrom(outer, file);
  return outer.scope === 'all' || own.units.length > 0 ? own : contextOfReaders(outer, file);
}

function stepsIn(context: IncludeContext, extent: Extent): Digraph<File, Step> {
  const stepsOf = (written: Include): Step[] => {
    const include = context.see(written);
    const isUndecided = !context.counts(include);
    if (isUndecided && (include.state !== 'unknown' || extent.upTo === Reason.Target)) return [];
    const isInDoubt = isUndecided || otherCandidates(context.map, include).length > 0;
    return candidates(include, context, extent).map((each) => ({
      ...each,
      doubtful: isInDoubt || each.reason !== Reason.Target,
    }));
  };
  return downward((file) => context.map.forcedAndIncludesOf(file).flatMap(stepsOf));
}

/** As `gcc -H` shows it: a later line for a header that has been read already brings nothing in. */
function compiledChain(map: IncludeMap, from: File, to: File): Step[] | undefined {
  const { build } = map;
  const readers = build?.unitsOf(from).length ? build.unitsOf(from) : (build?.unitsReading(from) ?? NONE);
  for (const unit of readers.slice(0, MOST_TRIED_SOURCES)) {
    // A unit lists its edges in the order in which it first took them.
    const openers = new Map<File, EdgeUse>();
    for (const edge of Array.from(unit.edges, (number) => build!.edges[number]!))
      if (edge.target && edge.target.file !== build!.sourceOf(unit))
        getOrCreate(openers, edge.target.file, () => edge);
    const chain: Step[] = [];
    for (let edge = openers.get(to); edge?.execution === 'certain'; edge = openers.get(edge.site.from.file)) {
      const written = map.linesOf(edge.site.from.file).get(edge.site);
      if (!written) break;
      const include = seenAs(written, linkOf([edge])!, 'active', build!.sourceOf(unit));
      chain.unshift({ include, file: edge.target!.file, reason: Reason.Target, doubtful: false });
      if (written.file === from) return chain;
    }
  }
  return undefined;
}

function gateways(from: File, to: File, steps: Digraph<File, Step>): Step[] {
  const into = edgesInto(from, steps);
  // Back from the goal, but never through `from`: an include that only cycles back to it leads nowhere new.
  const leading = reach([to], (file) =>
    into
      .get(file)!
      .map(({ include }) => include.file)
      .filter((other) => other !== from),
  );
  const byLine = groupBy(
    [...steps.from(from)].filter(({ file }) => leading.has(file)),
    ({ include }) => include,
  );
  return [...byLine.values()].map(([first]) => first!);
}
