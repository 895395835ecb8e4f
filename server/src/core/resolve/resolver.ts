import { NONE } from '../collections';
import type { FileTree } from '../files/file-tree';
import { ancestorAt, type File, type Folder } from '../files/nodes';
import type { Revisions } from '../revisions';
import { isIncludeFolder, isInOthersTests } from './folder-names';
import { chooseForAngled, type Evidence, isSeenSearched, nearestMatches, tie, unwrapped } from './guess';
import {
  ABSENT_SYSTEM_HEADER,
  heedingNeighbours,
  type Link,
  linkTo,
  linkToAll,
  type Method,
  MISSING,
} from './link';
import type { Match, Namesakes } from './namesakes';
import { Replacements } from './replacements';
import type { Found, Searcher } from './searcher';
import { Shortlist } from './shortlist';
import { Variants } from './variants';
import { type Matches, summarize, type WrittenName } from './written-name';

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
  readonly evidence: () => Evidence;
}

/** Resolves includes that no unit executes: by the compiler's rules as far as they are known, then by guessing. */
export class Resolver {
  private readonly variants: () => Variants;
  private readonly replacements: Replacements;

  constructor(
    private readonly tree: FileTree,
    private readonly namesakes: Namesakes,
    revisions: Revisions,
    isWrapper: (file: File) => boolean,
  ) {
    this.replacements = new Replacements(namesakes, revisions, isWrapper);
    this.variants = revisions.cached('files', () => new Variants(tree, namesakes));
  }

  /** `self` is the including file, given when it has the name that it includes. */
  resolve(name: WrittenName, around: Surroundings, self?: File, isNext = false): Link {
    if (name.form === 'computed') return MISSING;
    const shortcut = self || isNext ? undefined : this.onlyMatch(name, around);
    if (shortcut) return shortcut;
    const find = (searcher: Searcher): Found | undefined =>
      isNext ? findAfter(searcher, name, self) : searcher.find(name, around.folder);
    if (around.searchers.length > 0) {
      const found = around.searchers.flatMap((searcher) => find(searcher) ?? []);
      if (found.length > 0) return linkToAll(found);
    }
    const configured = find(around.configured);
    if (configured) return linkTo(configured, around.isSystem ? 'system-folder' : configured.method);
    if (around.isSystem) return this.outsideWorkspace(name, around, find);
    if (name.form === 'angled' && name.isPlatformName) return this.platformHeader(name, around, self, find);
    return (
      this.guessAngledBeside(name, around, self) ??
      this.guess(name, this.matchesOf(name), around, self) ??
      this.guessOtherSpelling(name, around, self, isNext) ??
      this.outsideWorkspace(name, around, find)
    );
  }

  /** What a name in some header means to a source with these surroundings. */
  resolveFor(name: WrittenName, around: Surroundings): Link {
    const find: Finder = (searcher) => searcher.find(name, undefined);
    const configured = find(around.configured);
    if (configured) return linkTo(configured, configured.method);
    return name.form === 'angled' && name.isPlatformName
      ? this.platformHeader(name, around, undefined, find)
      : (this.guess(name, this.matchesOf(name), around) ?? this.outsideWorkspace(name, around, find));
  }

  /**
   * The workspace files whose path ends with the name, and the templates that become a file of that name.
   * Letter case is forgiven only when nothing matches exactly.
   */
  filesNamed(name: WrittenName): readonly File[] {
    if (name.form === 'computed') return NONE;
    const matches = this.matchesOf(name);
    if (matches.files) return matches.files;
    const templates = this.namesakes.templatesOf(name.steps.at(-1)!);
    const isExact = matches.exact.length + templates.length > 0 || name.isPlatformName;
    const found = isExact ? matches.exact : this.namesakes.matches(name, true);
    return (matches.files = [...found.map(({ file }) => file), ...templates]);
  }

  /** The search folder that this include shows to be in use, if it can be found in one place only. */
  witness(name: WrittenName, folder: Folder, configured: Searcher): Folder | undefined {
    const { exact } = this.matchesOf(name);
    if (exact.length !== 1 || name.form === 'computed' || name.isPlatformName) return undefined;
    const isBeside = name.form === 'quoted' && configured.findBeside(name, folder);
    return isBeside || this.variants().isForeign(folder, exact[0]!) ? undefined : exact[0]!.root;
  }

  /** What `resolve` comes to for most includes of a tree with no configuration, without the searches that cannot hit. */
  private onlyMatch(
    name: WrittenName,
    { folder, searchers, configured, isSystem }: Surroundings,
  ): Link | undefined {
    if (
      name.form !== 'angled' ||
      name.isPlatformName ||
      isSystem ||
      searchers.length + configured.folders.length > 0
    )
      return undefined;
    const { only, exact } = this.matchesOf(name);
    return only && !this.variants().isForeign(folder, exact[0]!) ? only : undefined;
  }

  private matchesOf(name: WrittenName): Matches {
    const variants = this.variants();
    if (name.matchedWith !== variants) {
      name.matches = summarize(this.namesakes.matches(name, !this.tree.fileSystem.caseSensitive));
      name.matchedWith = variants;
    }
    return name.matches;
  }

  private guess(name: WrittenName, matches: Matches, around: Surroundings, self?: File): Link | undefined {
    const { folder, neighbour } = around;
    const isEligible = (match: Match): boolean =>
      match.file !== self && !this.variants().isForeign(folder, match);
    if (matches.only) return isEligible(matches.exact[0]!) ? matches.only : undefined;
    if (matches.exact.length === 0) return undefined;
    const shortlist = self
      ? this.shortlistOf(name, unwrapped(matches.exact.filter(({ file }) => file !== self)), folder)
      : this.sharedShortlist(name, matches, folder);
    if (!shortlist) return undefined;
    const byFlags =
      neighbour && neighbour.depth >= shortlist.depth ? neighbour.searcher.find(name, undefined) : undefined;
    if (byFlags && matches.exact.some((match) => match.file === byFlags.file && isEligible(match))) {
      return linkTo(byFlags, 'neighbour-flags');
    }
    return shortlist.choose(around.evidence);
  }

  private guessAngledBeside(
    name: WrittenName,
    around: Surroundings,
    self: File | undefined,
  ): Link | undefined {
    const { folder, neighbour } = around;
    const { unwrapped } = this.matchesOf(name);
    if (name.form !== 'angled' || name.steps.length > 1 || unwrapped.length < 2 || isIncludeFolder(folder))
      return undefined;
    const own = self ? undefined : unwrapped.find(({ root }) => root === folder);
    if (!own || neighbour?.searcher.find(name, undefined)) return undefined;
    const others = unwrapped.filter((match) => match !== own && !isInOthersTests(match.root, folder));
    return others.length > 0 ? chooseForAngled(own, others, around.evidence()) : undefined;
  }

  /** Below the point where a folder's path leaves those of all matches, every folder has the same shortlist. */
  private sharedShortlist(name: WrittenName, matches: Matches, folder: Folder): Shortlist | undefined {
    if (matches.recent?.scope.contains(folder)) return matches.recent.shortlist;
    const shortlist = this.shortlistOf(name, matches.unwrapped, folder);
    const fork = nearestMatches(folder, matches.unwrapped).depth;
    if (fork < folder.depth) matches.recent = { scope: ancestorAt(folder, fork + 1), shortlist };
    return shortlist;
  }

  private shortlistOf(
    { form }: WrittenName,
    matches: readonly Match[],
    folder: Folder,
  ): Shortlist | undefined {
    const eligible = matches.filter((match) => !this.variants().isForeign(folder, match));
    return eligible.length > 0 ? new Shortlist(folder, eligible, form === 'angled') : undefined;
  }

  /** `"Uart.h"` for uart.h works where the code was written. */
  private guessOtherSpelling(
    name: WrittenName,
    around: Surroundings,
    self: File | undefined,
    isNext: boolean,
  ): Link | undefined {
    // A header that is not generated yet is no misspelling of another.
    if (this.namesakes.templatesOf(name.steps.at(-1)!).length > 0) return undefined;
    const found = isNext ? undefined : around.configured.find(name, around.folder, true);
    if (found && found.file !== self) return linkTo(found, 'other-spelling');
    if (this.matchesOf(name).exact.length > 0 || name.isPlatformName) return undefined;
    return this.guess(name, summarize(this.namesakes.matches(name, true)), around, self);
  }

  private platformHeader(
    name: WrittenName,
    around: Surroundings,
    self: File | undefined,
    find: Finder,
  ): Link {
    const { replacements } = this;
    const { neighbour } = around;
    const matches = this.matchesOf(name).exact.filter(({ file }) => file !== self);
    if (matches.length === 0 || (neighbour && name.isStandard))
      return this.outsideWorkspace(name, around, find, matches);
    const likely = matches.filter((match) => replacements.isLikely(match, name.isStandard, around));
    const link = name.isStandard
      ? likely.length === 1 && linkTo(likely[0]!, this.methodOfReplacement(likely[0]!, around))
      : this.guess(name, summarize(likely), around);
    if (link) return heedingNeighbours(link);
    const system = this.outsideWorkspace(name, around, find, matches);
    if (neighbour || system.targets.length === 0) return heedingNeighbours(system);
    const plausible = matches.filter((match) => replacements.isPlausible(match, around));
    return plausible.length > 0 ? tie([...plausible, ...system.targets], false) : heedingNeighbours(system);
  }

  private methodOfReplacement({ file, root }: Match, { evidence }: Surroundings): Method {
    if (this.replacements.isWrapper(file)) return 'wrapper';
    return isSeenSearched(root, evidence()) ? 'neighbours' : 'own-library';
  }

  private outsideWorkspace(
    name: WrittenName,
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
      this.matchesOf(name).exact.some((match) => this.variants().isForeign(around.folder, match));
    if (isVariantName && !name.isStandard) return MISSING;
    const found = find(around.system);
    if (found) return linkTo(found, 'system-folder');
    return around.isSystem || name.supplier !== 'project' ? ABSENT_SYSTEM_HEADER : MISSING;
  }
}

type Finder = (searcher: Searcher) => Found | undefined;

/** `#include_next` outside any unit: the namesake after the including file, or else the first. */
function findAfter(searcher: Searcher, name: WrittenName, self: File | undefined): Found | undefined {
  const all = searcher.findAll(name);
  return all[all.findLastIndex(({ file }) => file === self) + 1];
}
