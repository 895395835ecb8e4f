import { compareText } from '../collections';
import { childPath } from './paths';

/** One real file. A path keeps its File for good, even when the file is deleted and comes back. */
export class File {
  readonly kind = 'file';
  private knownPath: string | undefined = undefined;

  constructor(
    /** Small and dense, to index arrays with. */
    readonly id: number,
    readonly folder: Folder,
    readonly name: string,
  ) {}

  /** Made when first wanted, which for most files is never. */
  get path(): string {
    return (this.knownPath ??= childPath(this.folder.path, this.name));
  }
}

/** One real folder. Only the FileTree touches its listing. */
export class Folder {
  readonly kind = 'folder';
  readonly path: string;
  readonly depth: number;
  /** Undefined until the folder is first read. */
  entries: Map<string, Entry> | undefined = undefined;
  /** Which folder of the disk the entries were read from. */
  identity: string | undefined = undefined;
  byFoldedName: Map<string, Entry> | undefined = undefined;
  /** Nodes that are not on disk now, kept so that a path that comes back is the same node. */
  absent: Map<string, File | Folder> | undefined = undefined;

  constructor(
    readonly parent: Folder | undefined,
    readonly name: string,
  ) {
    this.path = parent ? childPath(parent.path, name) : name;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** True for the folder itself too. */
  contains(other: Folder): boolean {
    return ancestorAt(other, this.depth) === this;
  }
}

/** A symbolic link, or something that cannot be read as a file. */
export interface OtherEntry {
  readonly kind: 'link' | 'special';
  readonly folder: Folder;
  readonly name: string;
  readonly path: string;
}

export type Entry = File | Folder | OtherEntry;

export function ancestorAt(folder: Folder, depth: number): Folder {
  let ancestor = folder;
  while (ancestor.depth > depth && ancestor.parent) ancestor = ancestor.parent;
  return ancestor;
}

/** The depth of the deepest folder that holds both; -1 across drives. */
export function sharedDepth(first: Folder, second: Folder): number {
  let one: Folder | undefined = ancestorAt(first, second.depth);
  let other: Folder | undefined = ancestorAt(second, first.depth);
  while (one !== other) {
    one = one?.parent;
    other = other?.parent;
  }
  return one?.depth ?? -1;
}

export function byPath(first: { path: string }, second: { path: string }): number {
  return compareText(first.path, second.path);
}
