import { NONE } from '../collections';
import { ancestorAt, type Folder } from '../files/nodes';
import {
  includeFolderAbove,
  isIncludeFolder,
  isInIncludeFolder,
  isInOthersExamples,
  isInOthersTests,
} from './folder-names';
import { type Evidence, isSeenSearched, LEAST_SHARE, nearestMatches, tie } from './guess';
import { heedingNeighbours, type Link, linkTo } from './link';
import type { Match } from './namesakes';

/** How many times more evidence a search folder needs than the next one, to win by evidence. */
const CLEAR_LEAD = 3;

/** The matches that are left for a folder before its own includes have a say. */
export class Shortlist {
  readonly nearest: readonly Match[];
  /** The depth of the folder that they share with the includer. */
  readonly depth: number;
  /** Whether nearness set none of them aside. */
  private readonly isWhole: boolean;
  /** The further matches in `include` folders, when nothing but nearness speaks for the nearest. */
  private readonly published: readonly Match[];
  private unaided: Link | undefined = undefined;
  private aided: Link | undefined = undefined;

  constructor(
    private readonly folder: Folder,
    eligible: readonly Match[],
    private readonly isAngled: boolean,
  ) {
    // A library's tests and examples have their own copy of the header that it asks its users for.
    let rest = orAll(eligible, ({ root }) => !isInOthersTests(root, folder));
    // Among examples, one that is called `audio_test` is like the others.
    const isExample = ({ root }: Match): boolean => isInOthersExamples(root, folder);
    if (rest.length < eligible.length && rest.every(isExample)) rest = eligible.filter(isExample);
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
    this.published = this.nearest.every((match) => this.isAside(match))
      ? rest.filter(({ root }) => isIncludeFolder(root))
      : NONE;
  }

  choose(gatherEvidence: () => Evidence): Link {
    if (this.published.length === 0) return this.amongNearest(gatherEvidence);
    return heedingNeighbours(this.beyondNearest(gatherEvidence()) ?? this.amongNearest(gatherEvidence));
  }

  /** Whether the match lies in another part's own folder. One next door may hold the includer's settings. */
  private isAside({ root }: Match): boolean {
    const isNextDoor = !this.isAngled && root.depth === this.depth + 1 && !includeFolderAbove(root);
    return root.depth > this.depth && !isNextDoor && !isIncludeFolder(root);
  }

  /** `lib/crc.c` does not mean `lib/zstd/compiler.h`, when it is seen to search a folder that has a `compiler.h`. */
  private beyondNearest(evidence: Evidence): Link | undefined {
    const { folder, nearest, published, isAngled } = this;
    if (nearest.some(({ root }) => evidence.votes.has(root))) return undefined;
    const searched = published.filter(({ root }) => isSeenSearched(root, evidence));
    // What lies below an `include` folder is there to be named with its folder.
    const isInner = nearest.every(({ root, holder }) => root === holder && includeFolderAbove(root));
    if (searched.length === 1 && (isInner || isAngled)) return linkTo(searched[0]!, 'neighbours');
    if (searched.length > 0) return tie([...nearest, ...searched], false);
    return isInner ? tie([...nearest, ...nearestMatches(folder, published).nearest], false) : undefined;
  }

  /** Chooses among equally near matches, or leaves the tie standing. */
  private amongNearest(gatherEvidence: () => Evidence): Link {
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
