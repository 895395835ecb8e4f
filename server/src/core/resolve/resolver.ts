import { NONE } from '../collections';
import type { FileTree } from '../files/file-tree';
import type { File, Folder } from '../files/nodes';
import { breakTie, type Evidence, nearestMatches, unwrapped } from './guess';
import type { HeaderName } from './header-name';
import { ABSENT_SYSTEM_HEADER, type Link, linkTo, linkToAll, MISSING } from './link';
import type { Match, Namesakes } from './namesakes';
import type { Found, Searcher } from './searcher';
import { isPlatformHeader, isStandardHeader } from './system-headers';
import { Variants } from './variants';

/** What is known of the place where an include is written. */
export interface Surroundings {
  readonly folder: Folder;
  /** Search paths that are known to apply: those of the units that read the file, then the configured one. */
  readonly searchers: readonly Searcher[];
  readonly configured: Searcher;
  /** The flags of the nearest unit, and the depth of the folder that we share with it. */
  readonly neighbour: { readonly searcher: Searcher; readonly depth: number } | undefined;
  /** This machine's usual system folders. */
  readonly system: Searcher;
  /** A system header never includes the workspace. */
  readonly isSystem: boolean;
  evidence(): Evidence;
}

interface Matches {
  readonly exact: readonly Match[];
  readonly unwrapped: readonly Match[];
  /** The link of a name with one match, shared by all folders. */
  readonly only: Link | undefined;
}

/** Resolves includes that no unit executes: by the compiler's rules as far as they are known, then by guessing. */
export class Resolver {
  private readonly variants: Variants;
  private matches = new WeakMap<HeaderName, Matches>();

  constructor(
    private readonly tree: FileTree,
    private readonly namesakes: Namesakes,
  ) {
    this.variants = new Variants(tree, namesakes);
  }

  /** Call when files have come or gone. */
  forget(): void {
    this.matches = new WeakMap();
    this.variants.clear();
  }

  /** `self` is the including file, given when it has the name that it includes. */
  resolve(name: HeaderName, around: Surroundings, self?: File, isNext = false): Link {
    if (name.form === 'computed') return MISSING;
    const find = (searcher: Searcher): Found | undefined =>
      isNext ? findAfter(searcher, name, self) : searcher.find(name, around.folder);
    if (around.searchers.length > 0) {
      const found = around.searchers.flatMap((searcher) => find(searcher) ?? []);
      if (found.length > 0) return linkToAll(found);
    }
    const configured = find(around.configured);
    if (configured) return linkTo(configured, around.isSystem ? 'system-folder' : configured.method);
    if (around.isSystem) return this.outsideWorkspace(name, around, find);
    if (name.form === 'angled' && isStandardHeader(name)) return this.standard(name, around, self, find);
    return (
      this.guess(name, this.matchesOf(name), around, self) ??
      this.guessOtherSpelling(name, around, self, isNext) ??
      this.outsideWorkspace(name, around, find)
    );
  }

  /** The search folder that this include shows to be in use, if it can be found in one place only. */
  witness(name: HeaderName, folder: Folder, configured: Searcher): Folder | undefined {
    const { exact } = this.matchesOf(name);
    if (exact.length !== 1 || name.form === 'computed' || isPlatformName(name)) return undefined;
    const isBeside = name.form === 'quoted' && configured.findBeside(name, folder);
    return isBeside || this.variants.isForeign(folder, exact[0]!) ? undefined : exact[0]!.root;
  }

  private matchesOf(name: HeaderName): Matches {
    let matches = this.matches.get(name);
    if (!matches) {
      const exact = this.namesakes.matches(name, !this.tree.fileSystem.caseSensitive);
      matches = summarize(exact);
      this.matches.set(name, matches);
    }
    return matches;
  }

  private guess(name: HeaderName, matches: Matches, around: Surroundings, self?: File): Link | undefined {
    const { folder, neighbour } = around;
    const isEligible = (match: Match): boolean =>
      match.file !== self && !this.variants.isForeign(folder, match);
    if (matches.only) return isEligible(matches.exact[0]!) ? matches.only : undefined;
    const eligible = (self ? matches.exact : matches.unwrapped).filter(isEligible);
    if (eligible.length === 0) return undefined;
    const { nearest, depth } = nearestMatches(folder, eligible);
    const byFlags =
      neighbour && neighbour.depth >= depth ? neighbour.searcher.find(name, undefined) : undefined;
    if (byFlags && matches.exact.some((match) => match.file === byFlags.file && isEligible(match))) {
      return linkTo(byFlags, 'neighbour-flags');
    }
    return nearest.length === 1
      ? linkTo(nearest[0]!, 'nearest')
      : breakTie(nearest, depth, around.evidence());
  }

  /** `"Uart.h"` for uart.h works where the code was written. */
  private guessOtherSpelling(
    name: HeaderName,
    around: Surroundings,
    self: File | undefined,
    isNext: boolean,
  ): Link | undefined {
    const found = isNext ? undefined : around.configured.find(name, around.folder, true);
    if (found && found.file !== self) return linkTo(found, 'other-spelling');
    if (this.matchesOf(name).exact.length > 0 || isPlatformName(name)) return undefined;
    return this.guess(name, summarize(this.namesakes.matches(name, true)), around, self);
  }

  /** A project replaces `<string.h>` only from a folder that it is seen to search. */
  private standard(name: HeaderName, around: Surroundings, self: File | undefined, find: Finder): Link {
    const matches = this.matchesOf(name).exact.filter(({ file }) => file !== self);
    if (matches.length === 0 || around.neighbour) return this.outsideWorkspace(name, around, find, matches);
    const searched = matches.filter(
      ({ root }) => root !== around.folder && around.evidence().votes.has(root),
    );
    const link =
      searched.length === 1 ? linkTo(searched[0]!, 'neighbours') : this.outsideWorkspace(name, around, find);
    return { ...link, contested: true };
  }

  private outsideWorkspace(
    name: HeaderName,
    around: Surroundings,
    find: Finder,
    allowed: readonly Match[] = NONE,
  ): Link {
    const byFlags = around.neighbour && find(around.neighbour.searcher);
    const isRejectedMatch = ({ file }: Found): boolean =>
      this.matchesOf(name).exact.some((match) => match.file === file && !allowed.includes(match));
    if (byFlags && !isRejectedMatch(byFlags)) {
      return linkTo(byFlags, byFlags.method === 'system-folder' ? 'system-folder' : 'neighbour-flags');
    }
    // A name that the workspace has for other variants only is not this machine's header either.
    const isVariantName =
      name.steps.length > 1 &&
      this.matchesOf(name).exact.some((match) => this.variants.isForeign(around.folder, match));
    if (isVariantName && !isStandardHeader(name)) return MISSING;
    const found = find(around.system);
    if (found) return linkTo(found, 'system-folder');
    return around.isSystem || isPlatformHeader(name) ? ABSENT_SYSTEM_HEADER : MISSING;
  }
}

function summarize(exact: readonly Match[]): Matches {
  if (exact.length === 1) return { exact, unwrapped: exact, only: linkTo(exact[0]!, 'only-match') };
  return { exact, unwrapped: unwrapped(exact), only: undefined };
}

type Finder = (searcher: Searcher) => Found | undefined;

/** A name that says nothing of the project's own folders, even when a namesake happens to be there. */
function isPlatformName(name: HeaderName): boolean {
  return (
    isStandardHeader(name) || (name.form === 'angled' && name.steps.length === 1 && isPlatformHeader(name))
  );
}

/** `#include_next` outside any unit: the namesake after the including file, or else the first. */
function findAfter(searcher: Searcher, name: HeaderName, self: File | undefined): Found | undefined {
  const all = searcher.findAll(name);
  return all[all.findLastIndex(({ file }) => file === self) + 1];
}
