/** When a project's namesake of `<string.h>` or `<sys/cdefs.h>` takes the place of the platform's header. */
import { getOrCreate } from '../collections';
import type { File, Folder } from '../files/nodes';
import type { Revisions } from '../revisions';
import {
  includeFolderAbove,
  isIncludeFolder,
  isIncludeFolderOf,
  isInIncludeFolder,
  isInOthersTests,
} from './folder-names';
import { type Evidence, isSeenSearched } from './guess';
import type { Match, Namesakes } from './namesakes';

/** A set of shims or wrappers seldom has them all. */
export const HALLMARKS_OF_C_LIBRARY = ['assert.h', 'stdint.h', 'stdio.h', 'stdlib.h', 'string.h'];

/** The folder of an include, and what it shows of its search path. */
interface Place {
  readonly folder: Folder;
  readonly evidence: () => Evidence;
}

export class Replacements {
  private readonly homes: () => Map<Folder, Folder | null>;

  constructor(
    private readonly namesakes: Namesakes,
    revisions: Revisions,
    /** Whether a header goes on to its namesake with `#include_next`. */
    readonly isWrapper: (file: File) => boolean,
  ) {
    this.homes = revisions.cached('files', () => new Map());
  }

  isLikely({ file, root }: Match, isStandard: boolean, { folder, evidence }: Place): boolean {
    if (isSeenSearched(root, evidence())) return true;
    const home = this.homeOfCLibrary(root);
    if (
      home &&
      isIncludeFolderOf(home, folder) &&
      (home.contains(folder) || isSeenSearched(home, evidence()))
    )
      return true;
    const isAtHand = root.contains(folder) || isIncludeFolderOf(root, folder);
    // A wrapper is of no use unless it is found first.
    return isStandard ? isAtHand && this.isWrapper(file) : isAtHand || isIncludeFolder(root);
  }

  /** Whether enough speaks for it to leave the line open. */
  isPlausible({ file, root }: Match, { folder, evidence }: Place): boolean {
    if (isIncludeFolder(root) && (root === folder || evidence().ownFolders.has(root))) return true;
    if (this.homeOfCLibrary(root) && !isInOthersTests(root, folder)) return true;
    // A wrapper in `include/windows` is for that platform, but one in `lib` may well be for all.
    return !isInIncludeFolder(root) && this.isWrapper(file);
  }

  /** If `root` holds a whole C library: the `include` folder that it is, or lies in. */
  private homeOfCLibrary(root: Folder): Folder | null {
    return getOrCreate(this.homes(), root, () => {
      const home = isIncludeFolder(root) ? root : includeFolderAbove(root);
      const isThere = (name: string): boolean =>
        this.namesakes.named(name).some(({ folder }) => folder === root);
      return home && HALLMARKS_OF_C_LIBRARY.every(isThere) ? home : null;
    });
  }
}
