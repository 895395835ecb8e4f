/** The rules that choose among the workspace's files of a name. */
import { NONE } from '../collections';
import { isSeenSearched, LEAST_SHARE } from './evidence';
import type { Match } from './files-by-name';
import { includeFolderAbove, isIncludeFolder, isInOthersTests } from './folder-names';
import type { Guess } from './guess';
import { heedingNeighbours, type Link, linkTo, tie } from './link';
import { nearestMatches, withoutWrapped } from './narrowing';

/** How many times more evidence a search folder needs than the next one, to win by evidence. */
const CLEAR_LEAD = 3;

/**
 * For `<name>` with a match in the includer's own folder, where a compiler does not look unless it is told to.
 * Whoever meant that file would mostly have written quotes.
 */
export function angledBeside(guess: Guess): Link | undefined {
  const {
    name,
    matches,
    self,
    kind,
    around: { folder, neighbour },
  } = guess;
  if (
    name.form !== 'angled' ||
    name.steps.length > 1 ||
    matches.exact.length < 2 ||
    self ||
    kind === 'source'
  )
    return undefined;
  const all =
    matches.exact.some(({ searchFolder }) => searchFolder === folder) && !isIncludeFolder(folder)
      ? withoutWrapped(matches.exact)
      : NONE;
  const own = all.find(({ searchFolder }) => searchFolder === folder);
  const others = all.filter((match) => match !== own && !isInOthersTests(match.searchFolder, folder));
  if (!own || others.length === 0 || neighbour?.searcher.find(name, undefined)) return undefined;
  const count = ({ searchFolder }: Match): number => guess.evidence().votes.get(searchFolder) ?? 0;
  const supported = others.filter((match) => count(match) > count(own));
  if (supported.length === 0 && count(own) > 0) return linkTo(own, 'angled-beside');
  if (supported.length === 1 && count(own) === 0) return linkTo(supported[0]!, 'angled-beside');
  return tie([own, ...(supported.length > 0 ? supported : nearestMatches(folder, others).nearest)]);
}

export function onlyMatch(guess: Guess): Link | undefined {
  const { only, exact } = guess.matches;
  return only && isEligible(guess, exact[0]!) ? only : undefined;
}

/** The flags of the nearest unit decide, unless a match is nearer than that unit. */
export function byNeighbourFlags(guess: Guess): Link | undefined {
  const { neighbour } = guess.around;
  const found =
    neighbour &&
    neighbour.depth >= (guess.shortlist()?.depth ?? Infinity) &&
    neighbour.searcher.find(guess.name, undefined);
  const isMatch =
    found && guess.matches.exact.some((match) => match.file === found.file && isEligible(guess, match));
  return isMatch ? linkTo(found, 'neighbour-flags') : undefined;
}

/** `lib/crc.c` does not mean `lib/zstd/compiler.h`, when it is seen to search a folder that has a `compiler.h`. */
export function bySearchedIncludeFolder(guess: Guess): Link | undefined {
  const shortlist = guess.shortlist();
  if (!shortlist || shortlist.published.length === 0) return undefined;
  const { nearest, published } = shortlist;
  if (nearest.some(({ searchFolder }) => guess.evidence().votes.has(searchFolder))) return undefined;
  const searched = published.filter(({ searchFolder }) => isSeenSearched(searchFolder, guess.evidence()));
  // What lies below an `include` folder is there to be named with its folder.
  const isInner = nearest.every(
    ({ searchFolder, holder }) => searchFolder === holder && includeFolderAbove(searchFolder),
  );
  if (searched.length === 1 && (isInner || guess.name.form === 'angled'))
    return linkTo(searched[0]!, 'searched-include-folder');
  if (searched.length > 0) return tie([...nearest, ...searched]);
  return isInner ? tie([...nearest, ...nearestMatches(guess.around.folder, published).nearest]) : undefined;
}

export function byNearness(guess: Guess): Link | undefined {
  const shortlist = guess.shortlist();
  return shortlist?.nearest.length === 1
    ? (shortlist.unaided ??= linkTo(shortlist.nearest[0]!, 'nearest'))
    : undefined;
}

/** Among equally near matches, the one in whose folder the includes around it clearly find their headers. */
export function byNeighbours(guess: Guess): Link | undefined {
  const nearest = guess.shortlist()?.nearest;
  if (!nearest) return undefined;
  const { votes, total } = guess.evidence();
  let favourite: Match | undefined;
  let [most, next] = [0, 0];
  for (const match of nearest) {
    const count = votes.get(match.searchFolder) ?? 0;
    next = Math.max(next, Math.min(count, most));
    if (count > most) favourite = match;
    most = Math.max(most, count);
  }
  return favourite && most > next * CLEAR_LEAD && most >= total * LEAST_SHARE
    ? linkTo(favourite, 'neighbours')
    : undefined;
}

/** `include` beats `tools/include`: such a folder right where the paths fork is meant for all below the fork. */
export function bySharedFolder(guess: Guess): Link | undefined {
  const shortlist = guess.shortlist();
  if (!shortlist || shortlist.unaided) return shortlist?.unaided;
  const { nearest, depth } = shortlist;
  const shallowest = nearest.reduce(
    (least, { searchFolder }) => Math.min(least, searchFolder.depth),
    Infinity,
  );
  const [closest, ...others] = nearest.filter(({ searchFolder }) => searchFolder.depth === shallowest);
  const isAtFork =
    shallowest === depth || (shallowest === depth + 1 && isIncludeFolder(closest!.searchFolder));
  return others.length === 0 && isAtFork
    ? (shortlist.unaided = heedingNeighbours(linkTo(closest!, 'shared-folder')))
    : undefined;
}

export function asTie(guess: Guess): Link | undefined {
  const shortlist = guess.shortlist();
  return shortlist && (shortlist.unaided ??= tie(shortlist.nearest, shortlist.isWhole));
}

/** `"Uart.h"` for uart.h works where the code was written. */
export function byOtherSpelling(guess: Guess): Link | undefined {
  const {
    name,
    around,
    self,
    kind,
    matches,
    knowledge: { filesByName },
  } = guess;
  // A header that is not generated yet is no misspelling of another.
  if (kind === 'source' || filesByName.templatesOf(name.steps.at(-1)!).length > 0) return undefined;
  const found = kind === 'include' ? around.configured.find(name, around.folder, true) : undefined;
  if (found && found.file !== self) return linkTo(found, 'other-spelling');
  return matches.exact.length > 0 || name.isPlatformName
    ? undefined
    : guess.among(filesByName.matches(name, true));
}

/**
 * A header that names itself mostly means another of its name, so this comes last. `ui/gtk/gtk.h` does mean another
 * by `<gtk/gtk.h>`, so a name with a folder needs a sign that the folder above is searched, besides this very line.
 */
export function itself(guess: Guess): Link | undefined {
  const { name, self, kind, matches } = guess;
  const own = kind === 'include' && !name.isPlatformName && matches.exact.find(({ file }) => file === self);
  const isSearched =
    own &&
    (name.steps.length === 1 ||
      isIncludeFolder(own.searchFolder) ||
      guess.evidence().votes.get(own.searchFolder)! > 1);
  return isSearched ? linkTo(own, 'itself') : undefined;
}

function isEligible({ self, around, knowledge }: Guess, match: Match): boolean {
  return match.file !== self && !knowledge.variants().isForeign(around.folder, match);
}
