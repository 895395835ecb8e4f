import { getOrCreate } from '../collections';
import type { FileTree } from '../files/file-tree';
import { ancestorAt, type Folder, sharedDepth } from '../files/nodes';
import type { Match, Namesakes } from './namesakes';

/**
 * Recognizes parallel folders, such as `arch/arm` and `arch/x86`, which each have their own version of the
 * same headers. A build uses one of them, so a file in one never means a header of the other.
 */
export class Variants {
  private readonly verdicts = new Map<Folder, Map<Folder, boolean>>();

  constructor(
    private readonly tree: FileTree,
    private readonly namesakes: Namesakes,
  ) {}

  clear(): void {
    this.verdicts.clear();
  }

  /** Whether the match for a name such as `asm/io.h` lies in a variant of the part that `folder` is in. */
  isForeign(folder: Folder, { root, holder }: Match): boolean {
    if (root === holder) return false;
    const fork = sharedDepth(folder, root);
    if (fork === folder.depth || fork === root.depth) return false;
    const counterpart = this.tree.child(ancestorAt(folder, fork + 1), ancestorAt(holder, fork + 2).name);
    if (counterpart?.kind !== 'folder') return false;
    const verdicts = getOrCreate(this.verdicts, counterpart, () => new Map<Folder, boolean>());
    return getOrCreate(verdicts, holder, () => this.hasTwin(counterpart, holder));
  }

  /** Whether `top` holds a folder named like `holder` with a file of the same name in it. */
  private hasTwin(top: Folder, holder: Folder): boolean {
    return [...this.tree.list(holder).keys()].some((name) => {
      const namesakes = this.namesakes.named(name);
      return (
        namesakes.some(({ folder }) => folder === holder) &&
        namesakes.some(({ folder }) => folder.name === holder.name && top.contains(folder))
      );
    });
  }
}
