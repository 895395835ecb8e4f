/** When a project's own `<string.h>` or `<sys/cdefs.h>` takes the place of the platform's header. */
import { getOrCreate } from '../collections';
import type { File, Folder } from '../files/nodes';
import type { Revisions } from '../revisions';
import { type Evidence, isSeenSearched } from './evidence';
import type { FilesByName, Match } from './files-by-name';
import {
  includeFolderAbove,
  isIncludeFolder,
  isIncludeFolderOf,
  isInIncludeFolder,
  isInOthersTests,
} from './folder-names';

/** A set of shims or wrappers seldom has them all. */
export const HALLMARKS_OF_C_LIBRARY = ['assert.h', 'stdint.h', 'stdio.h', 'stdlib.h', 'string.h'];

export class Replacements {
  private readonly homes: () => Map<Folder, Folder | null>;

  constructor(
    private readonly filesByName: FilesByName,
    revisions: Revisions,
    /** Whether a header goes on to the next of its name with `#include_next`. */
    private readonly isWrapper: (file: File) => boolean,
  ) {
    this.homes = revisions.cached('files', () => new Map());
  }

  isLikely({ file, searchFolder }: Match, isStandard: boolean, folder: Folder, evidence: Evidence): boolean {
    if (isSeenSearched(searchFolder, evidence)) return true;
    const home = this.homeOfCLibrary(searchFolder);
    if (home && isIncludeFolderOf(home, folder) && (home.contains(folder) || isSeenSearched(home, evidence)))
      return true;
    const isAtHand = searchFolder.contains(folder) || isIncludeFolderOf(searchFolder, folder);
    // A wrapper is of no use unless it is found first.
    return isStandard ? isAtHand && this.isWrapper(file) : isAtHand || isIncludeFolder(searchFolder);
  }

  /** Whether enough speaks for it to leave the line open. */
  isPlausible({ file, searchFolder }: Match, folder: Folder, evidence: Evidence): boolean {
    if (isIncludeFolder(searchFolder) && (searchFolder === folder || evidence.ownFolders.has(searchFolder)))
      return true;
    if (this.homeOfCLibrary(searchFolder) && !isInOthersTests(searchFolder, folder)) return true;
    // A wrapper in `include/windows` is for that platform, but one in `lib` may well be for all.
    return !isInIncludeFolder(searchFolder) && this.isWrapper(file);
  }

  /** If `searchFolder` holds a whole C library: the `include` folder that it is, or lies in. */
  private homeOfCLibrary(searchFolder: Folder): Folder | null {
    return getOrCreate(this.homes(), searchFolder, () => {
      const home = isIncludeFolder(searchFolder) ? searchFolder : includeFolderAbove(searchFolder);
      const isThere = (name: string): boolean =>
        this.filesByName.named(name).some(({ folder }) => folder === searchFolder);
      return home && HALLMARKS_OF_C_LIBRARY.every(isThere) ? home : null;
    });
  }
}
