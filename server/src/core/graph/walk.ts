/** Walks over any graph. Each meets a node once, so cycles do no harm, and none recurses, so no path is too long. */
import { getOrCreate } from '../collections';
import type { Task } from '../task';

export type Next<Node> = (node: Node) => Iterable<Node>;

/** A graph whose edges are worth something themselves, such as include lines. */
export interface Digraph<Node, Edge> {
  from(node: Node): Iterable<Edge>;
  startOf(edge: Edge): Node;
  endOf(edge: Edge): Node;
}

const NODES_IN_A_STEP = 100;

/** The starts, and then all that they lead to, nearest first. A node's neighbours are asked for after it is given. */
export function* walk<Node>(
  starts: Iterable<Node>,
  next: Next<Node>,
  seen = new Set<Node>(),
): Generator<Node> {
  for (const start of starts) seen.add(start);
  for (const node of seen) {
    yield node;
    for (const other of next(node)) seen.add(other);
  }
}

/** The same at once. */
export function reach<Node>(starts: Iterable<Node>, next: Next<Node>): Set<Node> {
  const reached = new Set(starts);
  // A set's iteration goes on to what is added during it.
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}

export function* reachInSteps<Node>(starts: Iterable<Node>, next: Next<Node>): Task<Set<Node>> {
  const reached = new Set<Node>();
  const nodes = walk(starts, next, reached);
  for (let count = 1; !nodes.next().done; count++) if (count % NODES_IN_A_STEP === 0) yield;
  return reached;
}

/** The nodes one edge from the start, then those two edges away, and so on. The caller may thin out each level. */
export function* levels<Node>(start: Node, next: Next<Node>): Iterable<Set<Node>> {
  const seen = new Set([start]);
  for (let level = new Set([start]); level.size > 0;) {
    level = new Set([...level].flatMap((node) => [...next(node)].filter((other) => !seen.has(other))));
    for (const node of level) seen.add(node);
    if (level.size > 0) yield level;
  }
}

/** For each node that the start leads to, the edges that end in it, those of nearer nodes first. */
export function edgesInto<Node, Edge>(
  start: Node,
  edges: Digraph<Node, Edge>,
  goal?: Node,
): Map<Node, Edge[]> {
  const into = new Map<Node, Edge[]>([[start, []]]);
  for (const node of into.keys()) {
    for (const edge of edges.from(node)) getOrCreate(into, edges.endOf(edge), () => []).push(edge);
    if (goal !== undefined && into.get(goal)?.length) break;
  }
  return into;
}

/** Empty if there is none. With the start for its goal, it is a shortest cycle. */
export function shortestPath<Node, Edge>(start: Node, goal: Node, edges: Digraph<Node, Edge>): Edge[] {
  const into = edgesInto(start, edges, goal);
  const path: Edge[] = [];
  for (let edge = into.get(goal)?.[0]; edge; edge = into.get(edges.startOf(edge))![0]) {
    path.push(edge);
    if (edges.startOf(edge) === start) break;
  }
  return path.reverse();
}

/** The edges in the order in which a preprocessor would meet them: all under one edge before the next. */
export function* depthFirst<Node, Edge>(start: Node, edges: Digraph<Node, Edge>): Iterable<Edge> {
  const seen = new Set([start]);
  const pending = [...edges.from(start)].reverse();
  for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
    yield edge;
    const node = edges.endOf(edge);
    if (seen.size < seen.add(node).size)
      for (const inner of [...edges.from(node)].reverse()) pending.push(inner);
  }
}
