import { distinct } from '../collections';
import { isWithin, pathBelow, relativePath } from '../files/paths';
import type { Searcher } from '../resolve/searcher';

/** The ways to name `target` from the folders of the search paths, shortest first. None is verified. */
export function searchPathSpellings(searchers: readonly Searcher[], target: string): string[] {
  const holders = searchers.flatMap(({ folders }) =>
    folders.filter((folder) => folder && isWithin(folder.path, target)),
  );
  return distinct(holders.map((folder) => pathBelow(folder!.path, target))).sort(
    (a, b) => a.length - b.length,
  );
}

/** The way to name `target` from the including file's folder, if there is one. */
export function relativeSpellings(folder: string, target: string): string[] {
  const relative = relativePath(folder, target);
  return relative === undefined ? [] : [relative];
}

/** A header name cannot hold a line end or its own delimiter. */
export function isWritable(spelling: string): boolean {
  const text = spelling.slice(1, -1);
  return !/[\r\n\\]/.test(text) && !text.includes(spelling.at(-1)!);
}
