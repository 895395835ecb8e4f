import { NONE } from '../collections';
import type { File } from '../files/nodes';
import type { Include } from './records';

/**
 * For each file, the includes that lead to it in one way. Removal only leaves a note, and a noted list is
 * swept once when next read, so that a branch switch does not search a list of 10,000 for each line.
 */
export class ReverseIndex {
  private readonly lists: (Include[] | undefined)[] = [];
  private readonly unswept = new Set<File>();

  constructor(private readonly leadsTo: (include: Include, file: File) => boolean) {}

  add(file: File, include: Include): void {
    while (this.lists.length <= file.id) this.lists.push(undefined);
    const list = this.lists[file.id];
    if (list) list.push(include);
    else this.lists[file.id] = [include];
  }

  noteRemoval(file: File): void {
    this.unswept.add(file);
  }

  /** In no particular order. */
  to(file: File): readonly Include[] {
    if (this.unswept.size > 0 && this.unswept.delete(file)) {
      this.lists[file.id] = [...new Set(this.lists[file.id])].filter((include) =>
        this.leadsTo(include, file),
      );
    }
    return (file.id < this.lists.length && this.lists[file.id]) || NONE;
  }

  /** Sweeps one list, and says whether there was one to sweep. */
  sweepOne(): boolean {
    const [file] = this.unswept;
    if (file) this.to(file);
    return file !== undefined;
  }
}
