import { byPath, type File } from '../files/nodes';
import type { Task } from '../task';

/** For each file that is on a cycle, its group: the files that it reaches and that reach it, sorted. */
export type Groups = ReadonlyMap<File, readonly File[]>;

/** Tarjan's algorithm, with a stack of its own so that no chain is too long for it. */
export function* strongComponents(
  starts: Iterable<File>,
  targetsOf: (file: File) => readonly File[],
): Task<Groups> {
  const groups = new Map<File, File[]>();
  const order = new Map<File, number>();
  const open: File[] = [];
  const path: { file: File; targets: readonly File[]; next: number; lowest: number }[] = [];

  const enter = (file: File): void => {
    order.set(file, order.size);
    path.push({ file, targets: targetsOf(file), next: 0, lowest: order.size - 1 });
    open.push(file);
  };

  for (const start of starts) {
    if (order.has(start)) continue;
    enter(start);
    if (order.size % 100 === 0) yield;
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const target = top.targets[top.next++];
      if (target && !order.has(target)) {
        enter(target);
        if (order.size % 100 === 0) yield;
      } else if (target) top.lowest = Math.min(top.lowest, order.get(target)!);
      else {
        path.pop();
        const parent = path.at(-1);
        if (parent) parent.lowest = Math.min(parent.lowest, top.lowest);
        if (top.lowest < order.get(top.file)!) continue;
        const group = open.splice(open.lastIndexOf(top.file)).sort(byPath);
        const isCycle = group.length > 1 || top.targets.includes(top.file);
        for (const file of group) {
          order.set(file, Infinity);
          if (isCycle) groups.set(file, group);
        }
      }
    }
  }
  return groups;
}
