import { NONE } from '../collections';
import { type Folder, sharedDepth } from '../files/nodes';
import { type Link, linkTo } from './link';
import type { Match } from './namesakes';

/** For each search folder, how many names in one folder's includes can be found nowhere else. */
export interface Evidence {
  readonly votes: ReadonlyMap<Folder, number>;
  readonly total: number;
}

/** How many times more evidence a search folder needs than the next one, to win by evidence. */
const CLEAR_LEAD = 3;

/** The least part of a folder's evidence that counts. One driver among hundreds says nothing of the others. */
const LEAST_SHARE = 1 / 8;

/**
 * The matches that do not lie in a subfolder of another match's `include` folder. Such a folder comes before
 * its subfolders on a search path: `include/linux/fs.h` wraps `include/uapi/linux/fs.h`, and hides it.
 */
export function unwrapped(matches: readonly Match[]): readonly Match[] {
  const outer = new Set(matches.map(({ root }) => root).filter(({ name }) => /^inc(?:ludes?)?$/i.test(name)));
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
  let nearest: Match[] = [];
  let depth = -Infinity;
  for (const match of matches) {
    const shared = sharedDepth(folder, match.root);
    if (shared > depth) [nearest, depth] = [[match], shared];
    else if (shared === depth) nearest.push(match);
  }
  return { nearest, depth };
}

/** Chooses among equally near matches, or leaves the tie standing. */
export function breakTie(tied: readonly Match[], depth: number, evidence: Evidence): Link {
  const votes = ({ root }: Match): number => evidence.votes.get(root) ?? 0;
  let favourite = tied[0]!;
  for (const match of tied) if (votes(match) > votes(favourite)) favourite = match;
  const leads = tied.every((match) => match === favourite || votes(favourite) > votes(match) * CLEAR_LEAD);
  if (leads && votes(favourite) >= evidence.total * LEAST_SHARE) return linkTo(favourite, 'neighbours', true);

  // `include` beats `tools/include`: a folder right where the paths fork is meant for all below the fork.
  const shallowest = Math.min(...new Set(tied.map(({ root }) => root.depth)));
  const [closest, ...others] = tied.filter(({ root }) => root.depth === shallowest);
  if (others.length === 0 && shallowest <= depth + 1) return linkTo(closest!, 'nearest', true);
  return {
    resolution: 'ambiguous',
    targets: NONE,
    candidates: tied.map(({ file }) => file),
    contested: true,
  };
}
