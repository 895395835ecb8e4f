import { getOrCreate } from '../collections';
import type { FileTree } from '../files/file-tree';
import { ancestorAt, type Folder, sharedDepth } from '../files/nodes';
import type { FilesByName, Match } from './files-by-name';
import { isIncludeFolder } from './folder-names';

/**
 * Recognizes parallel folders, such as `arch/arm` and `arch/x86`, which each have their own version of the
 * same headers. A build uses one of them, so a file in one never means a header of the other.
 * Its verdicts hold until a file comes or goes.
 */
export class Variants {
  private readonly verdicts = new Map<Folder, Map<Folder, boolean>>();

  constructor(
    private readonly tree: FileTree,
    private readonly filesByName: FilesByName,
  ) {}

  /** Whether the match for a name such as `asm/io.h` lies in a variant of the part that `folder` is in. */
  isForeign(folder: Folder, { searchFolder, holder }: Match): boolean {
    if (searchFolder === holder) return false;
    const fork = sharedDepth(folder, searchFolder);
    if (fork === folder.depth || fork === searchFolder.depth) return false;
    if (searchFolder.depth === fork + 1 && isIncludeFolder(searchFolder)) return false;
    const theirs = ancestorAt(holder, fork + 2);
    const counterpart = this.tree.child(ancestorAt(folder, fork + 1), theirs.name);
    if (counterpart?.kind !== 'folder') return false;
    const verdicts = getOrCreate(this.verdicts, counterpart, () => new Map<Folder, boolean>());
    // Two folders of one name, and one file name in both, can be chance. One more level in common is not.
    return getOrCreate(verdicts, holder, () =>
      this.shareHeaders(counterpart, theirs, holder.name, theirs === holder ? 2 : 1),
    );
  }

  /** Whether each has, in some folder named `holderName`, so many files of the same name. */
  private shareHeaders(ours: Folder, theirs: Folder, holderName: string, count: number): boolean {
    let shared = 0;
    const isIn = (top: Folder, name: string): boolean =>
      this.filesByName.named(name).some(({ folder }) => folder.name === holderName && top.contains(folder));
    // A folder that was never read holds no workspace file.
    const folders = [ours];
    for (const folder of folders) {
      for (const entry of folder.entries?.values() ?? []) {
        if (entry.kind === 'folder') folders.push(entry);
        else if (
          folder.name === holderName &&
          isIn(theirs, entry.name) &&
          isIn(ours, entry.name) &&
          ++shared === count
        )
          return true;
      }
    }
    return false;
  }
}
