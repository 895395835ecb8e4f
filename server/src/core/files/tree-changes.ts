import type { Task } from '../task';
import type { FileTree } from './file-tree';
import type { Entry, File, Folder } from './nodes';
import { basename, dirname, driveOf } from './paths';

export interface PathChange {
  readonly path: string;
  /** Created or deleted, not just written. For a folder that is the only news of all that is in it. */
  readonly replaced: boolean;
}

export interface TreeChanges {
  readonly added: Entry[];
  readonly removed: Entry[];
  /** Files that are still there and may have new content. */
  readonly touched: Set<File>;
}

/** Brings the tree up to date. An event says only where to look; the disk says what happened. */
export function* applyPathChanges(tree: FileTree, changes: readonly PathChange[]): Task<TreeChanges> {
  const result: TreeChanges = { added: [], removed: [], touched: new Set() };
  const relisted = new Set<Folder>();

  function* relist(folder: Folder): Task<void> {
    if (relisted.has(folder)) return;
    relisted.add(folder);
    const { added, removed } = tree.relist(folder);
    for (const entry of added) result.added.push(entry);
    for (const entry of removed) result.removed.push(entry);
    yield;
  }

  /** Relists the nearest folder that we know, since a new file may have come with its folders. */
  function* relistAround(path: string): Task<void> {
    if (path === driveOf(path)) return;
    const parent = tree.folderAt(dirname(path));
    if (parent) yield* relist(parent);
    if (!parent || parent.entries?.size === 0) yield* relistAround(dirname(path));
  }

  function* touch(entry: Entry | undefined, deeply: boolean): Task<void> {
    if (entry?.kind === 'file') result.touched.add(entry);
    if (entry?.kind !== 'folder') return;
    yield* relist(entry);
    // An editor joins a deletion and a creation into one change, which Windows also reports for any write inside.
    if (tree.takeSwap(entry) || deeply)
      for (const inner of [...(entry.entries?.values() ?? [])]) yield* touch(inner, true);
  }

  for (const { path, replaced } of changes) {
    yield* relistAround(path);
    const parent = tree.folderAt(dirname(path));
    if (parent?.entries) yield* touch(tree.follow(tree.child(parent, basename(path))), replaced);
  }
  relisted.clear();
  // Saving a new document adds nothing to the tree, and can still give a link its target.
  if (result.added.length + result.removed.length > 0 || changes.some(({ replaced }) => replaced))
    for (const folder of tree.foldersWithStaleLinks()) yield* relist(folder);
  return result;
}
