import { NONE } from '../collections';
import { byPath, type Folder, sharedDepth } from '../files/nodes';
import { isIncludeFolder } from './folder-names';
import { createLink, type Link, linkTo } from './link';
import type { Match } from './namesakes';

/** For each search folder, how many names in one folder's includes can be found nowhere else. */
export interface Evidence {
  readonly votes: ReadonlyMap<Folder, number>;
  readonly total: number;
  /** The folders with a vote from a name that no platform has. */
  readonly ownFolders: ReadonlySet<Folder>;
}

/** The least part of a folder's evidence that counts. One driver among hundreds says nothing of the others. */
export const LEAST_SHARE = 1 / 8;

/** Whether the includes of a folder show that `root` is on the search path of most of its files. */
export function isSeenSearched(root: Folder, { votes, total, ownFolders }: Evidence): boolean {
  return ownFolders.has(root) && votes.get(root)! >= total * LEAST_SHARE;
}

/**
 * The matches that do not lie in a subfolder of another match's `include` folder. Such a folder comes before
 * its subfolders on a search path: `include/linux/fs.h` wraps `include/uapi/linux/fs.h`, and hides it.
 */
export function unwrapped(matches: readonly Match[]): readonly Match[] {
  const outer = new Set(matches.map(({ root }) => root).filter(isIncludeFolder));
  return matches.filter(({ root }) => {
    for (let above = root.parent; above; above = above.parent) if (outer.has(above)) return false;
    return true;
  });
}

/** The matches that share the longest path with `folder`. */
export function nearestMatches(
  folder: Folder,
  matches: readonly Match[],
): { nearest: Match[]; depth: number } {
  const depths = matches.map(({ root }) => sharedDepth(folder, root));
  const depth = depths.reduce((deepest, shared) => Math.max(deepest, shared), -1);
  return { nearest: matches.filter((_, index) => depths[index] === depth), depth };
}

/**
 * For `<name>` with a match in the includer's own folder, where a compiler does not look unless it is told to.
 * Whoever meant that file would mostly have written quotes.
 */
export function chooseForAngled(own: Match, others: readonly Match[], { votes }: Evidence): Link {
  const count = ({ root }: Match): number => votes.get(root) ?? 0;
  const supported = others.filter((match) => count(match) > count(own));
  if (supported.length === 0 && count(own) > 0) return linkTo(own, 'neighbours', true);
  if (supported.length === 1 && count(own) === 0) return linkTo(supported[0]!, 'neighbours', true);
  return tie([own, ...(supported.length > 0 ? supported : nearestMatches(own.root, others).nearest)], false);
}

export function tie(matches: readonly Pick<Match, 'file'>[], isSharedTie: boolean): Link {
  const candidates = matches.map(({ file }) => file).sort(byPath);
  return createLink('ambiguous', NONE, true, candidates, isSharedTie);
}
