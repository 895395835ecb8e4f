/** An edit of a line holds under every path of its file, so it must be right under each. */
import { NONE } from '../../collections';
import { byPlace } from '../../context/hops';
import { linkFrom, sameLineIn } from '../../context/other-paths';
import { File, type OtherEntry } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { LinePlanner } from './line-planner';
import { type Hazard, hazardAt, type Rewrite } from './outcomes';

/** The same line as it reads at each path of its file, in an order that does not depend on which one is asked. */
function underEveryPath(map: IncludeMap, include: Include, hardLinks: readonly File[]): Include[] {
  const isPlain = include.keyword !== 'forced' && include.name.form !== 'computed';
  // A flag belongs to one path, and a computed name is never edited.
  if (!isPlain) return [include];
  const twins = hardLinks.map(
    (file) =>
      sameLineIn(map, file, include) ?? {
        ...include,
        file,
        link: linkFrom(map, { ...include, file }, file.folder),
      },
  );
  return [include, ...twins].sort(byPlace).flatMap((line) => {
    const { file, name } = line;
    const links = name.form === 'quoted' ? map.filesByName.linksTo(file) : NONE;
    const paths = [file, ...links.filter(({ folder }) => folder !== file.folder)];
    // A stand-in for the file at a link's path, with the same id.
    const at = ({ folder, name: fileName }: File | OtherEntry): Include => ({
      ...line,
      file: new File(file.id, folder, fileName),
      link: linkFrom(map, line, folder),
      written: line,
    });
    return paths.length > 1 ? paths.map(at) : line;
  });
}

export function planUnderEveryPath(
  map: IncludeMap,
  planner: LinePlanner,
  include: Include,
  hardLinks: readonly File[],
): Rewrite | Hazard | undefined {
  const lines = underEveryPath(map, include, hardLinks);
  if (lines.length === 1) return planner.plan(include);
  const outcomes = lines.flatMap((line) => planner.plan(line) ?? []);
  const hazard = outcomes.find((outcome) => 'reason' in outcome);
  if (hazard) return hazardAt(include, hazard.kind, `as ${map.layout.label(hazard.file)}, ${hazard.reason}`);
  if (outcomes.length === 0) return undefined;
  const spelling = (outcomes as Rewrite[])
    .map((rewrite) => rewrite.spelling)
    .find((each) => lines.every((line) => planner.leadsRight(line, each)));
  if (spelling !== undefined) return { include, spelling };
  const others = lines
    .map(({ file }) => map.label(file))
    .filter((label) => label !== map.label(include.file));
  return hazardAt(
    include,
    'line',
    `the file is also ${others.join(' and ')}, and no one name is right in each place`,
  );
}
