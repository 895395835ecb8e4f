import { groupBy } from '../../core/collections';
import { basename } from '../../core/files/paths';

/** The least part of their lines that two files share to be one that was renamed, as in git. */
const LEAST_LIKENESS = 0.5;
/** Past this many pairs, only files that kept their name are compared. */
const MOST_PAIRS = 250_000;

/** The old path of each renamed file by its new one. Git pairs only the files that it has been told of. */
export function findRenames(
  deleted: ReadonlyMap<string, string>,
  added: ReadonlyMap<string, string>,
): Map<string, string> {
  const linesOf = (texts: ReadonlyMap<string, string>): { path: string; lines: Set<string> }[] =>
    [...texts].map(([path, text]) => ({ path, lines: new Set(text.split('\n').map((line) => line.trim())) }));
  const [olds, news] = [linesOf(deleted), linesOf(added)];
  const byName = groupBy(olds, ({ path }) => basename(path));
  const pairs = news.flatMap((now) => {
    const alike = byName.get(basename(now.path)) ?? [];
    return (olds.length * news.length > MOST_PAIRS ? alike : olds).flatMap((old) => {
      const shared = [...now.lines].filter((line) => old.lines.has(line)).length;
      const likeness = shared / Math.max(now.lines.size, old.lines.size);
      const keptName = alike.includes(old);
      return keptName || likeness >= LEAST_LIKENESS
        ? { now: now.path, old: old.path, score: likeness + sharedEnding(old.path, now.path) }
        : [];
    });
  });
  const renames = new Map<string, string>();
  const taken = new Set<string>();
  for (const { now, old } of pairs.sort((a, b) => b.score - a.score)) {
    if (renames.has(now) || taken.has(old)) continue;
    renames.set(now, old);
    taken.add(old);
  }
  return renames;
}

/** How many steps two paths have in common at their ends. */
function sharedEnding(first: string, second: string): number {
  const [one, other] = [first.split('/').reverse(), second.split('/').reverse()];
  const differing = one.findIndex((step, index) => step !== other[index]);
  return differing < 0 ? one.length : differing;
}
