/** A graph as linked lists in flat arrays. -1 ends a list. */
export interface FlatGraph {
  /** By node: its first edge, and its size. */
  readonly first: Int32Array;
  readonly weight: Float64Array;
  /** By edge: the next edge of the same node, where it leads, and its bundle. The edges of one bundle go or stay together. */
  readonly next: Int32Array;
  readonly to: Int32Array;
  readonly bundle: Int32Array;
}

/**
 * Finds the edges whose removal cuts nodes off from a start, by the Semi-NCA dominator algorithm. It runs once
 * for each of thousands of units, so it allocates nothing: all is in arrays indexed by depth-first number.
 */
export class Dominators {
  /** By node: its depth-first number, from 1; 0 between runs. */
  private readonly number: Int32Array;
  private readonly node: Int32Array;
  private readonly parent: Int32Array;
  private readonly arrival: Int32Array;
  private readonly cursor: Int32Array;
  /** The edges into a node other than the one that found it, as linked lists, and where each comes from. */
  private readonly firstOther: Int32Array;
  private readonly nextOther: Int32Array;
  private readonly origin: Int32Array;
  private readonly semi: Int32Array;
  private readonly label: Int32Array;
  private readonly ancestor: Int32Array;
  private readonly dominator: Int32Array;
  /** Each dominator subtree as an interval, and its weight. */
  private readonly size: Int32Array;
  private readonly start: Int32Array;
  private readonly total: Float64Array;

  constructor(private readonly graph: FlatGraph) {
    const byNode = (): Int32Array => new Int32Array(graph.first.length + 1);
    this.number = byNode();
    this.node = byNode();
    this.parent = byNode();
    this.arrival = byNode();
    this.cursor = byNode();
    this.firstOther = byNode();
    this.semi = byNode();
    this.label = byNode();
    this.ancestor = byNode();
    this.dominator = byNode();
    this.size = byNode();
    this.start = byNode();
    this.total = new Float64Array(graph.first.length + 1);
    this.nextOther = new Int32Array(graph.to.length);
    this.origin = new Int32Array(graph.to.length);
  }

  /** Calls `visit` for each edge that is the only way to something, with the weight that it alone brings in. */
  forEachBridge(entry: number, visit: (edge: number, weight: number) => void): void {
    const count = this.search(entry);
    this.findDominators(count);
    this.measureSubtrees(count);
    for (let index = 2; index <= count; index++) {
      if (this.dominator[index] === this.parent[index] && this.hasOneWayIn(index))
        visit(this.arrival[index]!, this.total[index]!);
    }
    for (let index = 1; index <= count; index++) this.number[this.node[index]!] = 0;
  }

  private search(entry: number): number {
    const { first, next, to } = this.graph;
    const { number, node, parent, arrival, cursor, firstOther, nextOther, origin } = this;
    let count = 1;
    let current = 1;
    let edge = first[entry]!;
    number[entry] = 1;
    node[1] = entry;
    parent[1] = 0;
    firstOther[1] = -1;
    while (current > 0) {
      if (edge < 0) {
        current = parent[current]!;
        edge = cursor[current]!;
        continue;
      }
      const target = to[edge]!;
      const known = number[target]!;
      if (known > 0) {
        origin[edge] = current;
        nextOther[edge] = firstOther[known]!;
        firstOther[known] = edge;
        edge = next[edge]!;
        continue;
      }
      cursor[current] = next[edge]!;
      number[target] = ++count;
      node[count] = target;
      parent[count] = current;
      arrival[count] = edge;
      firstOther[count] = -1;
      current = count;
      edge = first[target]!;
    }
    return count;
  }

  private findDominators(count: number): void {
    const { parent, firstOther, nextOther, origin, semi, label, ancestor, dominator } = this;
    for (let index = count; index >= 2; index--) {
      let lowest = parent[index]!;
      for (let edge = firstOther[index]!; edge >= 0; edge = nextOther[edge]!) {
        const from = origin[edge]!;
        const candidate = from <= index ? from : this.lowestAbove(from, index);
        if (candidate < lowest) lowest = candidate;
      }
      semi[index] = label[index] = lowest;
      ancestor[index] = parent[index]!;
    }
    for (let index = 2; index <= count; index++) {
      let above = parent[index]!;
      while (above > semi[index]!) above = dominator[above]!;
      dominator[index] = above;
    }
  }

  /** The lowest semidominator on the way up from `from` among the numbers above `limit`, halving the path. */
  private lowestAbove(from: number, limit: number): number {
    const { label, ancestor } = this;
    let lowest = from;
    for (let index = from; index > limit; index = ancestor[index]!) {
      const above = ancestor[index]!;
      if (above > limit) {
        if (label[above]! < label[index]!) label[index] = label[above]!;
        ancestor[index] = ancestor[above]!;
      }
      if (label[index]! < lowest) lowest = label[index]!;
    }
    return lowest;
  }

  private measureSubtrees(count: number): void {
    const { node, dominator, size, start, total, cursor } = this;
    for (let index = 1; index <= count; index++) {
      size[index] = 1;
      total[index] = this.graph.weight[node[index]!]!;
    }
    for (let index = count; index >= 2; index--) {
      size[dominator[index]!]! += size[index]!;
      total[dominator[index]!]! += total[index]!;
    }
    start[1] = 0;
    cursor[1] = 1;
    for (let index = 2; index <= count; index++) {
      start[index] = cursor[dominator[index]!]!;
      cursor[dominator[index]!]! += size[index]!;
      cursor[index] = start[index]! + 1;
    }
  }

  /** Every other edge in is of the same bundle, or comes from a node that lies behind this one. */
  private hasOneWayIn(index: number): boolean {
    const { bundle } = this.graph;
    for (let edge = this.firstOther[index]!; edge >= 0; edge = this.nextOther[edge]!) {
      const offset = this.start[this.origin[edge]!]! - this.start[index]!;
      const isBehind = offset >= 0 && offset < this.size[index]!;
      if (!isBehind && bundle[edge] !== bundle[this.arrival[index]!]) return false;
    }
    return true;
  }
}
