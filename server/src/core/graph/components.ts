import type { Task } from '../task';

/** For each node that is on a cycle, its component: the nodes that it reaches and that reach it. */
export type Components<Node> = ReadonlyMap<Node, readonly Node[]>;

export function areTogether<Node>(components: Components<Node>, first: Node, second: Node): boolean {
  return components.has(first) && components.get(first) === components.get(second);
}

/** Tarjan's algorithm, with a stack of its own so that no chain is too long for it. */
export function* strongComponents<Node>(
  starts: Iterable<Node>,
  targetsOf: (node: Node) => readonly Node[],
): Task<Components<Node>> {
  const components = new Map<Node, Node[]>();
  const order = new Map<Node, number>();
  const open: Node[] = [];
  const path: { node: Node; targets: readonly Node[]; next: number; lowest: number }[] = [];

  const enter = (node: Node): void => {
    order.set(node, order.size);
    path.push({ node, targets: targetsOf(node), next: 0, lowest: order.size - 1 });
    open.push(node);
  };

  for (const start of starts) {
    if (order.has(start)) continue;
    enter(start);
    if (order.size % 100 === 0) yield;
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const target = top.targets[top.next++];
      if (target !== undefined && !order.has(target)) {
        enter(target);
        if (order.size % 100 === 0) yield;
      } else if (target !== undefined) top.lowest = Math.min(top.lowest, order.get(target)!);
      else {
        path.pop();
        const parent = path.at(-1);
        if (parent) parent.lowest = Math.min(parent.lowest, top.lowest);
        if (top.lowest < order.get(top.node)!) continue;
        const component = open.splice(open.lastIndexOf(top.node));
        const isCycle = component.length > 1 || top.targets.includes(top.node);
        for (const node of component) {
          order.set(node, Infinity);
          if (isCycle) components.set(node, component);
        }
      }
    }
  }
  return components;
}
