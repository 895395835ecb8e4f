import { NONE } from '../collections';
import { ancestorAt, byPath, type Folder, sharedDepth } from '../files/nodes';
import { isIncludeFolder, isInIncludeFolder, isInOthersExamples, isInOthersTests } from './folder-names';
import { createLink, type Link, linkTo } from './link';
import type { Match } from './namesakes';

/** For each search folder, how many names in one folder's includes can be found nowhere else. */
export interface Evidence {
  readonly votes: ReadonlyMap<Folder, number>;
  readonly total: number;
  /** The folders with a vote from a name that no platform has. */
  readonly ownFolders: ReadonlySet<Folder>;
}

/** How many times more evidence a search folder needs than the next one, to win by evidence. */
const CLEAR_LEAD = 3;

/** The least part of a folder's evidence that counts. One driver among hundreds says nothing of the others. */
const LEAST_SHARE = 1 / 8;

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

/** The matches that are left for a folder before its own includes have a say. */
export class Shortlist {
  readonly nearest: readonly Match[];
  /** The depth of the folder that they share with the includer. */
  readonly depth: number;
  /** Whether nearness set none of them aside. */
  private readonly isWhole: boolean;
  private unaided: Link | undefined = undefined;
  private aided: Link | undefined = undefined;

  constructor(folder: Folder, eligible: readonly Match[]) {
    // A library's tests and examples have their own copy of the header that it asks its users for.
    let rest = orAll(eligible, ({ root }) => !isInOthersTests(root, folder));
    let found = nearestMatches(folder, rest);
    // Only the first step of its own way is looked at, since all the folders below that share a shortlist.
    const branch = ancestorAt(folder, found.depth + 1);
    if (
      found.nearest.length < rest.length &&
      found.nearest.every(({ root }) => isInOthersExamples(root, folder) && !isInOthersExamples(branch, root))
    ) {
      const examples = new Set(found.nearest);
      rest = rest.filter((match) => !examples.has(match));
      found = nearestMatches(folder, rest);
    }
    this.nearest = withoutInnerNamesakes(found.nearest);
    this.depth = found.depth;
    this.isWhole = found.nearest.length === rest.length;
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

  /** `include` beats `tools/include`: such a folder right where the paths fork is meant for all below the fork. */
  private byDepth(): Link {
    const shallowest = this.nearest.reduce((least, { root }) => Math.min(least, root.depth), Infinity);
    const [closest, ...others] = this.nearest.filter(({ root }) => root.depth === shallowest);
    const isAtFork =
      shallowest === this.depth || (shallowest === this.depth + 1 && isIncludeFolder(closest!.root));
    return others.length === 0 && isAtFork
      ? linkTo(closest!, 'nearest', true)
      : tie(this.nearest, this.isWhole);
  }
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

/** `include/boards/kit.h` is there to be named as `boards/kit.h`, so a bare `kit.h` is the one right in an `include`. */
function withoutInnerNamesakes(matches: readonly Match[]): readonly Match[] {
  const isBare = matches.every(({ root, holder }) => root === holder);
  if (!isBare || !matches.some(({ root }) => isIncludeFolder(root))) return matches;
  return matches.filter(({ root }) => isIncludeFolder(root) || !isInIncludeFolder(root));
}

function orAll(matches: readonly Match[], isPreferred: (match: Match) => boolean): readonly Match[] {
  const preferred = matches.filter(isPreferred);
  return preferred.length > 0 ? preferred : matches;
}
