import { didYouMean, nearNames, spellingsOf } from '../../context/near-names';
import { isForAnotherPlatform } from '../../context/platforms';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { type Finding, mayRun, respelling } from '../../problems/problem';
import { asWritten } from '../../scan/condition';

/** `"ngx_strng.h"`: a header that is not found, has a near name, and is named by no other file. */
export function mistypedIncludes(map: IncludeMap, file: File): Finding[] {
  const unfound = map.includesOf(file).filter((include) => mayRun(include) && isUnfound(include));
  const suspects = unfound
    .filter((include) => isSuspect(map, include))
    .map((include) => ({ include, near: nearNames(map, include) }))
    .filter(({ near }) => near.length > 0);
  // A file that lacks other headers too is written for an SDK that is not here, and a line under an `#if` for a
  // library that need not be. There, a header that merely happens to have a near name says nothing.
  const lacksOthers = unfound.some(
    (line) => line.link.resolution === 'missing' && !suspects.some(({ include }) => include === line),
  );
  return suspects.flatMap(({ include, near }) => {
    if (!near[0]!.isFamiliar && (lacksOthers || asWritten(include.condition))) return [];
    return {
      include,
      message: `${include.name.spelling} was not found. ${didYouMean(spellingsOf(near))}`,
      fixes: near.map(({ spelling }) => respelling(include, spelling)),
    };
  });
}

function isUnfound({ link }: Include): boolean {
  return link.targets.length + link.candidates.length === 0;
}

function isSuspect(map: IncludeMap, { file, name, condition }: Include): boolean {
  if (map.filesByName.templatesOf(name.steps.at(-1)!).length > 0) return false;
  if (condition && isForAnotherPlatform(condition, map.tree.fileSystem)) return false;
  const alike = map.names.withKey(name.key).filter(({ text }) => text === name.text);
  return alike.every((each) => map.linesWith(each).every((line) => line.file === file));
}
