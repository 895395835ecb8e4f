import type { FileTree } from './file-tree';
import { basename, childPath, dirname, driveOf, resolvePath } from './paths';

/** The real path that a file has, or would have if it were created. */
export function realPathOf(tree: FileTree, path: string): string {
  return tree.entryAt(path)?.path ?? realPathOfEntry(tree, path);
}

/** The same, but if the last step is a link, of the link itself. */
export function realPathOfEntry(tree: FileTree, path: string): string {
  return dirname(path) === path ? path : childPath(realPathOf(tree, dirname(path)), basename(path));
}

/** A disk that exists only in our mind, whose links the system cannot follow for us. */
export interface ImaginedDisk {
  readLink(path: string): string | undefined;
  /** The real path of what is at a path with no link in it; undefined when nothing is. */
  settled(path: string): string | undefined;
}

/** As in Linux. */
const MOST_LINKS = 40;

export function realPathOn(disk: ImaginedDisk, path: string, links = 0): string | undefined {
  let real: string | undefined = driveOf(path);
  for (const step of path.slice(real.length).split('/')) {
    if (real === undefined || links > MOST_LINKS) return undefined;
    if (step === '..') real = dirname(real);
    if (step === '' || step === '.' || step === '..') continue;
    const place = childPath(real, step);
    const target = disk.readLink(place);
    real =
      target === undefined ? disk.settled(place) : realPathOn(disk, resolvePath(real, target), links + 1);
  }
  return real;
}
