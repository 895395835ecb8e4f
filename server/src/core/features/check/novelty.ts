import { groupBy } from '../../collections';
import { isContested, otherCandidates } from '../../context/candidates';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { Problem } from '../../problems/problem';
import { asDirective } from '../../scan/condition';

/**
 * The problems that an earlier state of the tree did not have. A problem is its code, its file and the header
 * that it is about, so it stays the same one when its line moves, and when either file does.
 */
export function newProblems(
  present: readonly Problem[],
  earlier: readonly Problem[],
  earlierPathOf: (path: string) => string,
): Problem[] {
  const identity = (
    { code, include: { file, link, name } }: Problem,
    pathOf: (path: string) => string,
  ): string =>
    [
      code,
      pathOf(file.path),
      code === 'missing' || !link.targets[0] ? name.key : pathOf(link.targets[0].file.path),
    ].join('\n');
  const unmatched = groupBy(earlier, (problem) => identity(problem, String));
  /** Uses up an earlier problem that is this one, if there is any. */
  const isOld = (problem: Problem, fits: (other: Problem) => boolean): boolean => {
    const others = unmatched.get(identity(problem, earlierPathOf)) ?? [];
    const index = others.findIndex(fits);
    return index >= 0 && others.splice(index, 1).length > 0;
  };
  // Where a file has gained a second problem like its first, this tells which is the new one.
  const isWrittenAlike = ({ include: one }: Problem, { include: other }: Problem): boolean =>
    one.name.spelling === other.name.spelling && asDirective(one.condition) === asDirective(other.condition);
  return present
    .filter((problem) => !isOld(problem, (other) => isWrittenAlike(problem, other)))
    .filter((problem) => !isOld(problem, () => true));
}

/** The lines that had a sure target in an earlier map, and that nothing in the workspace matches now. */
export function orphansOf(
  present: IncludeMap,
  earlier: IncludeMap,
  earlierPathOf: (path: string) => string,
): Map<Include, string> {
  const orphans = new Map<Include, string>();
  for (const file of present.files()) {
    for (const include of present.includesOf(file)) {
      if (
        include.link.resolution !== 'missing' ||
        include.state === 'dead' ||
        otherCandidates(present, include).length > 0
      )
        continue;
      const before = earlier.tree.fileAt(earlierPathOf(file.path));
      const line =
        before && earlier.includesOf(before).find(({ name }) => name.spelling === include.name.spelling);
      const target =
        line && line.state !== 'dead' && !isContested(earlier, line) ? line.link.targets[0]?.file : undefined;
      if (target && !present.tree.fileAt(target.path)) orphans.set(include, earlier.label(target));
    }
  }
  return orphans;
}
