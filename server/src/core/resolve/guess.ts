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
  const depths = matches.map(({ root }) => sharedDepth(folder, root));
  const depth = depths.reduce((deepest, shared) => Math.max(deepest, shared), -1);
  return { nearest: matches.filter((_, index) => depths[index] === depth), depth };
}

/** The matches that are left for a folder before its own includes have a say. */
export class Shortlist {
  readonly nearest: readonly Match[];
  /** The depth of the folder that they share with the includer. */
  readonly depth: number;
  private unaided: Link | undefined;
  private aided: Link | undefined;

  constructor(folder: Folder, eligible: readonly Match[]) {
    ({ nearest: this.nearest, depth: this.depth } = nearestMatches(folder, eligible));
  }

  /** Chooses among equally near matches, or leaves the tie standing. */
  choose(gatherEvidence: () => Evidence): Link {
    if (this.nearest.length === 1) return (this.unaided ??= linkTo(this.nearest[0]!, 'nearest'));
    const { votes, total } = gatherEvidence();
    let favourite: Match | undefined;
    let [most, next] = [0, 0];
    for (const match of this.nearest) {
      const count = votes.get(match.root) ?? 0;
      next = Math.max(next, Math.min(count, most));
      if (count > most) favourite = match;
      most = Math.max(most, count);
    }
    if (!favourite || most <= next * CLEAR_LEAD || most < total * LEAST_SHARE)
      return (this.unaided ??= this.byDepth());
    if (this.aided?.targets[0]!.file !== favourite.file) this.aided = linkTo(favourite, 'neighbours', true);
    return this.aided;
  }

  /** `include` beats `tools/include`: a folder right where the paths fork is meant for all below the fork. */
  private byDepth(): Link {
    const shallowest = this.nearest.reduce((least, { root }) => Math.min(least, root.depth), Infinity);
    const [closest, ...others] = this.nearest.filter(({ root }) => root.depth === shallowest);
    if (others.length === 0 && shallowest <= this.depth + 1) return linkTo(closest!, 'nearest', true);
    return {
      resolution: 'ambiguous',
      targets: NONE,
      candidates: this.nearest.map(({ file }) => file),
      contested: true,
    };
  }
}
