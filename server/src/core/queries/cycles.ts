import { byPath, type File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import type { Task } from '../task';
import { forEachStep, inScope, type Scope, walkIn } from './reach';
import { type Hop, shortestChain } from './why';

export interface Cycle {
  /** A strongly connected group: each of these files reaches all the others. Sorted. */
  readonly files: readonly File[];
  /** A short closed chain in the group. */
  readonly chain: readonly Hop[];
}

/** For each file that is on a cycle, its group. */
export type Groups = ReadonlyMap<File, readonly File[]>;

/** How many of a group's files are tried as the start of its chain. */
const CHAIN_TRIES = 16;

export function* cycles(map: IncludeMap, scope: Scope): Task<Cycle[]> {
  const groups = yield* cycleGroups(map, scope);
  const found: Cycle[] = [];
  for (const group of new Set(groups.values())) {
    const files = group.filter((file) => map.isWorkspaceFile(file));
    const chains = files.slice(0, CHAIN_TRIES).map((file) => chainWithin(map, groups, file, file, scope));
    if (files.length > 0) found.push({ files, chain: chains.sort((a, b) => a.length - b.length)[0]! });
    yield;
  }
  return found.sort((a, b) => byPath(a.files[0]!, b.files[0]!));
}

/** A shortest chain between two files of one group. */
export function chainWithin(map: IncludeMap, groups: Groups, from: File, to: File, scope: Scope): Hop[] {
  const group = groups.get(from);
  const allows = (include: Include, next: File): boolean =>
    groups.get(next) === group && include.keyword !== 'forced' && inScope(include, scope);
  return shortestChain(map, from, (file) => file === to, allows);
}

export function cycleGroups(map: IncludeMap, scope: Scope): Task<Groups> {
  return map.memos.shared(`cycles ${scope}`, () => findGroups(map, scope));
}

/** Tarjan's algorithm, with a stack of its own so that no chain is too long for it. */
function* findGroups(map: IncludeMap, scope: Scope): Task<Groups> {
  const DONE = 2 ** 31 - 1;
  const walk = walkIn(scope, 'includes');
  const groups = new Map<File, File[]>();
  const order = new Int32Array(map.tree.files.length);
  const open: File[] = [];
  const path: { file: File; targets: File[]; next: number; lowest: number }[] = [];
  let count = 0;

  const enter = (file: File): void => {
    const targets: File[] = [];
    forEachStep(map, file, walk, (target) => targets.push(target));
    path.push({ file, targets, next: 0, lowest: (order[file.id] = ++count) });
    open.push(file);
  };

  for (const start of map.files()) {
    // Most files are sources that nothing includes, and so on no cycle.
    if (order[start.id] === 0 && map.includersOf(start).length > 0) enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const target = top.targets[top.next++];
      if (target && order[target.id] === 0) {
        enter(target);
        if (count % 1000 === 0) yield;
      } else if (target) top.lowest = Math.min(top.lowest, order[target.id]!);
      else {
        path.pop();
        const parent = path.at(-1);
        if (parent) parent.lowest = Math.min(parent.lowest, top.lowest);
        if (top.lowest < order[top.file.id]!) continue;
        const group = open.splice(open.lastIndexOf(top.file)).sort(byPath);
        const isCycle = group.length > 1 || top.targets.includes(top.file);
        for (const file of group) {
          order[file.id] = DONE;
          if (isCycle) groups.set(file, group);
        }
      }
    }
  }
  return groups;
}
