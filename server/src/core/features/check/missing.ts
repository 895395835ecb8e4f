import { distinct } from '../../collections';
import { workspaceContext } from '../../context/context';
import { didYouMean, nearNames, spellingsOf } from '../../context/near-names';
import { spellInclude } from '../../context/spelling';
import { byPath, type File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { countUnits } from '../../map/short-labels';
import { type Finding, respelling } from '../../problems/problem';
import { nearestMatches } from '../../resolve/narrowing';
import { correctSpelling } from './spelling';

const MOST_FIXES = 5;

/** Includes that a unit certainly executes and certainly cannot find. And those whose header is known to be gone. */
export function missingIncludes(
  map: IncludeMap,
  file: File,
  orphans?: ReadonlyMap<Include, string>,
): Finding[] {
  const unfound = unfoundIncludes(map, file);
  const orphaned = map
    .includesOf(file)
    .filter((include) => orphans?.has(include) && !unfound.some((other) => other.include === include));
  return [
    ...unfound,
    ...orphaned.map((include) => ({
      include,
      message: `${include.name.spelling} led to ${orphans!.get(include)}, which is gone.`,
    })),
  ];
}

function unfoundIncludes(map: IncludeMap, file: File): Finding[] {
  return [...map.sitesOf(file)].flatMap(([include, { takenEdges }]) => {
    const failed = takenEdges.find(({ certainlyMissing }) => certainlyMissing);
    if (!failed || correctSpelling(map, include) !== undefined) return [];
    const subject = include.keyword === 'forced' ? `The forced include ${failed.spelling}` : failed.spelling;
    const where =
      include.link.targets.length > 0
        ? `the search path of ${countUnits(map, failed.units)}`
        : "the build's search path";
    const isFixable = include.keyword !== 'forced' && include.name.form !== 'computed';
    const near = spellingsOf(nearNames(map, include));
    const spellings = distinct([...near, ...(isFixable ? otherSpellings(map, include) : [])]);
    return {
      include,
      message: [`${subject} is not on ${where}.`, didYouMean(near)].filter(Boolean).join(' '),
      fixes: spellings.map((text) => respelling(include, text)),
    };
  });
}

/** For each workspace file of that name, a spelling that all the file's units resolve to it. */
function otherSpellings(map: IncludeMap, include: Include): string[] {
  const { file, name } = include;
  const matches = map.filesByName.inAnyFolder(name).filter((match) => match.file !== file);
  const headers = new Set(
    [
      ...nearestMatches(file.folder, matches).nearest,
      ...matches.toSorted((a, b) => byPath(a.file, b.file)),
    ].map((match) => match.file),
  );
  return [...headers]
    .slice(0, MOST_FIXES)
    .flatMap(
      (header) => spellInclude(file, header, workspaceContext(map), { like: name, relative: 'last' }) ?? [],
    );
}
