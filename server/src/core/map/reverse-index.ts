import { NONE } from '../collections';
import type { File } from '../files/nodes';
import type { Include } from './records';

/** For each file, the includes that lead to it in one way, in no particular order. */
export class ReverseIndex {
  private readonly lists: (Include[] | undefined)[] = [];
  /** The ids of those includes' files, in step with the lists. A walk over them alone touches no object. */
  private readonly ids: (number[] | undefined)[] = [];

  add(file: File, include: Include): void {
    while (this.lists.length <= file.id) {
      this.lists.push(undefined);
      this.ids.push(undefined);
    }
    const list = this.lists[file.id];
    include.slot = list?.length ?? 0;
    if (list) {
      list.push(include);
      this.ids[file.id]!.push(include.file.id);
    } else {
      this.lists[file.id] = [include];
      this.ids[file.id] = [include.file.id];
    }
  }

  /** The last include takes the freed place. Only one with several targets has to be searched for. */
  remove(file: File, include: Include): void {
    const [list, ids] = [this.lists[file.id]!, this.ids[file.id]!];
    const slot = list[include.slot] === include ? include.slot : list.lastIndexOf(include);
    const [last, lastId] = [list.pop()!, ids.pop()!];
    if (last === include) return;
    list[(last.slot = slot)] = last;
    ids[slot] = lastId;
  }

  to(file: File): readonly Include[] {
    return (file.id < this.lists.length && this.lists[file.id]) || NONE;
  }

  /** A file that has several of the includes is there as often. */
  fileIdsTo(id: number): readonly number[] {
    return (id < this.ids.length && this.ids[id]) || NONE;
  }
}
