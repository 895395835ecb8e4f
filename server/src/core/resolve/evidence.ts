/** What the includes of a folder show of its search path. */
import type { Folder } from '../files/nodes';

/** For each search folder, how many names in one folder's includes can be found nowhere else. */
export interface Evidence {
  readonly votes: ReadonlyMap<Folder, number>;
  readonly total: number;
  /** The folders with a vote from a name that no platform has. */
  readonly ownFolders: ReadonlySet<Folder>;
}

/** The least part of a folder's evidence that counts. One driver among hundreds says nothing of the others. */
export const LEAST_SHARE = 1 / 8;

/** Whether the includes of a folder show that another is on the search path of most of its files. */
export function isSeenSearched(searchFolder: Folder, { votes, total, ownFolders }: Evidence): boolean {
  return ownFolders.has(searchFolder) && votes.get(searchFolder)! >= total * LEAST_SHARE;
}
