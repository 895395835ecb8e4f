import { NONE } from '../collections';
import type { File, Folder } from '../files/nodes';

export type Resolution = 'exact' | 'guessed' | 'ambiguous' | 'system' | 'missing';

/** How a target was found. The first four are what a compiler does; the others are guesses. */
export type Method =
  | 'beside'
  | 'absolute'
  | 'search-path'
  | 'system-folder'
  | 'other-spelling'
  | 'only-match'
  | 'nearest'
  | 'nearest-to-source'
  | 'neighbours'
  | 'wrapper'
  | 'own-library'
  | 'neighbour-flags';

export interface Target {
  readonly file: File;
  /** The folder from which the written name leads to the file. */
  readonly root: Folder;
  readonly method: Method;
}

/** Where an include leads. Immutable, and shared by the includes that lead to the same place. */
export interface Link {
  readonly resolution: Resolution;
  /** More than one when units with different search paths disagree. */
  readonly targets: readonly Target[];
  /** The possible targets of an ambiguous include. */
  readonly candidates: readonly File[];
  /** The candidates are all the copies that there are to choose from, and none is nearer than the rest. */
  readonly isSharedTie: boolean;
  /** The other includes in the folder had a say, so a change to them can change this. */
  readonly heedsNeighbours: boolean;
}

/** Every link is made here, so that all have one shape. */
export function createLink(
  resolution: Resolution,
  targets: readonly Target[],
  heedsNeighbours = false,
  candidates: readonly File[] = NONE,
  isSharedTie = false,
): Link {
  return { resolution, targets, candidates, isSharedTie, heedsNeighbours };
}

export const MISSING = createLink('missing', NONE);
export const ABSENT_SYSTEM_HEADER = createLink('system', NONE);

export function heedingNeighbours(link: Link): Link {
  return createLink(link.resolution, link.targets, true, link.candidates, link.isSharedTie);
}

export function resolutionOf({ method }: Target): Resolution {
  if (method === 'system-folder') return 'system';
  return method === 'beside' || method === 'absolute' || method === 'search-path' ? 'exact' : 'guessed';
}

export function hasTarget({ targets }: Link, file: File): boolean {
  for (const target of targets) if (target.file === file) return true;
  return false;
}

export function linkTo(
  { file, root }: Pick<Target, 'file' | 'root'>,
  method: Method,
  heedsNeighbours = false,
): Link {
  const target = { file, root, method };
  return createLink(resolutionOf(target), [target], heedsNeighbours);
}

/** One link for the targets of several units, each file once, in an order that history does not change. */
export function linkToAll(targets: readonly Target[]): Link {
  const order = ({ file, root, method }: Target): string => `${file.path}\0${root.path}\0${method}`;
  const sorted = targets.length === 1 ? targets : targets.toSorted((a, b) => (order(a) < order(b) ? -1 : 1));
  const kept = sorted.filter((target, index) => target.file !== sorted[index - 1]?.file);
  return createLink(resolutionOf(kept[0]!), kept);
}
