import { getOrCreate, NONE } from '../../collections';
import type { File } from '../../files/nodes';
import type { Line } from './outline';
import type { Node } from './source-files';
import type { Segment, Traversal } from './traversal';

/** No branch taken, and those of the build. With no build, that is all of them. */
const SAMPLES: readonly ((line: Line) => boolean)[] = [
  ({ isSureHere }) => isSureHere,
  ({ isUnbuilt }) => !isUnbuilt,
];

/** Which text surely comes before which, whatever the conditions are. It costs a walk for each first segment. */
export class Precedence {
  private readonly byFirst = new Map<string, Map<Node, number>>();
  private samples: Map<Node, number[]>[] | undefined = undefined;

  constructor(private readonly traversal: Traversal) {}

  /** Whether `first` has always been read by the time that `second` is. */
  holds(first: Segment, second: Segment): boolean {
    const early = getOrCreate(this.byFirst, `${first.node.file.id} ${first.index}`, () =>
      this.readBefore(first),
    );
    return (early.get(second.node) ?? 0) <= second.index;
  }

  /** For each of the configurations that stand for the rest: whether `first` comes first, if it reads both. */
  sides(first: Segment, second: Segment): (boolean | undefined)[] {
    this.samples ??= SAMPLES.map((isTaken) => this.orderWith(isTaken));
    return this.samples.map((order) => {
      const [one, two] = [first, second].map(({ node, index }) => order.get(node)?.[index]);
      return one === undefined || two === undefined ? undefined : one < two;
    });
  }

  /** Whether the file of `second` may, before that segment, lead to the file of `first`. */
  mayBring(first: Segment, second: Segment): boolean {
    const reached = new Set([second.node]);
    for (const node of reached)
      for (const line of node === second.node ? node.lines.slice(0, second.index) : node.lines)
        for (const file of line ? this.traversal.targetsOf(line) : NONE)
          reached.add(this.traversal.origin.sourceFiles.nodeOf(file));
    return reached.has(first.node);
  }

  /** For each file, the places of its segments. */
  private orderWith(isTaken: (line: Line) => boolean): Map<Node, number[]> {
    const { origin } = this.traversal;
    const order = new Map<Node, number[]>();
    let count = 0;
    const walk = (file: File): void => {
      const node = origin.sourceFiles.nodeOf(file);
      if (order.has(node)) return;
      const places = [count++];
      order.set(node, places);
      for (const line of node.lines) {
        if (line && isTaken(line)) this.traversal.targetsOf(line).forEach(walk);
        places.push(count++);
      }
    };
    [...origin.forced, origin.file].forEach(walk);
    return order;
  }

  /** For each file, how many of its segments may be read while the goal has not been. */
  private readBefore(goal: Segment): Map<Node, number> {
    const { origin } = this.traversal;
    const counts = new Map<Node, number>();
    const providers = new Set<Node>();
    const provides = (node: Node): boolean => {
      if (counts.has(node)) return providers.has(node);
      for (let index = 0; index <= node.lines.length; index++) {
        counts.set(node, index + 1);
        const line = node.lines[index];
        const isGoal = node === goal.node && index === goal.index;
        const targets = isGoal || !line ? NONE : this.traversal.targetsOf(line);
        const isProvided = targets.map((file) => provides(origin.sourceFiles.nodeOf(file))).includes(true);
        if (!isGoal && !(isProvided && line!.isSureHere)) continue;
        providers.add(node);
        return true;
      }
      return false;
    };
    [...origin.forced, origin.file].some((file) => provides(origin.sourceFiles.nodeOf(file)));
    return counts;
  }
}
