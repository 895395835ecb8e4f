/** The rules that set matches aside by where they lie. */
import { NONE } from '../collections';
import { ancestorAt, type Folder, sharedDepth } from '../files/nodes';
import type { Match } from './files-by-name';
import {
  includeFolderAbove,
  isIncludeFolder,
  isInIncludeFolder,
  isInOthersExamples,
  isInOthersTests,
} from './folder-names';
import type { Variants } from './variants';
import type { Shortlist } from './written-name';

/** `include/fs.h` comes before `include/uapi/fs.h` on a search path, since it is there to wrap it. */
export function withoutWrapped(matches: readonly Match[]): readonly Match[] {
  const outer = new Set(matches.map(({ searchFolder }) => searchFolder).filter(isIncludeFolder));
  if (outer.size === 0) return matches;
  return matches.filter(({ searchFolder }) => {
    for (let above = searchFolder.parent; above; above = above.parent) if (outer.has(above)) return false;
    return true;
  });
}

/** `arch/arm/boot.c` never means `arch/x86/include/asm/io.h`. */
export function withoutOtherVariants(
  matches: readonly Match[],
  folder: Folder,
  variants: Variants,
): readonly Match[] {
  return matches.filter((match) => !variants.isForeign(folder, match));
}

/** A library's tests have their own copy of the header that it asks its users for. */
export function withoutOthersTests(matches: readonly Match[], folder: Folder): readonly Match[] {
  const rest = matches.filter(({ searchFolder }) => !isInOthersTests(searchFolder, folder));
  if (rest.length === 0 || rest.length === matches.length) return matches;
  // Among examples, one that is called `audio_test` is like the others.
  const isExample = ({ searchFolder }: Match): boolean => isInOthersExamples(searchFolder, folder);
  return rest.every(isExample) ? matches.filter(isExample) : rest;
}

/** So have its examples. They are passed over if nothing but nearness speaks for them. */
export function withoutOthersExamples(matches: readonly Match[], folder: Folder): readonly Match[] {
  const { nearest, depth } = nearestMatches(folder, matches);
  // Only the first step of its own way is looked at, since all the folders below that share a shortlist.
  const branch = ancestorAt(folder, depth + 1);
  const isExample = ({ searchFolder }: Match): boolean =>
    isInOthersExamples(searchFolder, folder) && !isInOthersExamples(branch, searchFolder);
  if (nearest.length === matches.length || !nearest.every(isExample)) return matches;
  const examples = new Set(nearest);
  return matches.filter((match) => !examples.has(match));
}

export function shortlistOf(folder: Folder, all: readonly Match[], isAngled: boolean): Shortlist {
  const { nearest, depth } = nearestMatches(folder, all);
  const kept = withoutInner(nearest);
  // A quoted name's match next door may hold the includer's settings, and so is not another part's.
  const isAside = ({ searchFolder }: Match): boolean =>
    searchFolder.depth > depth &&
    !isIncludeFolder(searchFolder) &&
    (isAngled || searchFolder.depth > depth + 1 || includeFolderAbove(searchFolder) !== undefined);
  return {
    published: kept.every(isAside) ? all.filter(({ searchFolder }) => isIncludeFolder(searchFolder)) : NONE,
    nearest: kept,
    depth,
    isWhole: nearest.length === all.length,
    unaided: undefined,
  };
}

/** The matches that share the longest path with `folder`. */
export function nearestMatches(
  folder: Folder,
  matches: readonly Match[],
): { nearest: Match[]; depth: number } {
  const depths = matches.map(({ searchFolder }) => sharedDepth(folder, searchFolder));
  const depth = depths.reduce((deepest, shared) => Math.max(deepest, shared), -1);
  return { nearest: matches.filter((_, index) => depths[index] === depth), depth };
}

/** `include/boards/kit.h` is there to be named as `boards/kit.h`, so a bare `kit.h` is the one right in an `include`. */
function withoutInner(matches: readonly Match[]): readonly Match[] {
  const isBare = matches.every(({ searchFolder, holder }) => searchFolder === holder);
  if (!isBare || !matches.some(({ searchFolder }) => isIncludeFolder(searchFolder))) return matches;
  return matches.filter(
    ({ searchFolder }) => isIncludeFolder(searchFolder) || !isInIncludeFolder(searchFolder),
  );
}
