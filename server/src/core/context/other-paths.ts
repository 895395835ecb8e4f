/** One file may lie at several paths, by links. Its quoted includes are sought beside the path that it is read by. */
import { distinct, getOrCreate, groupBy, NONE } from '../collections';
import { byPath, type File, type Folder } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import { query } from '../map/memos';
import type { Include } from '../map/records';
import { type Link, MISSING } from '../resolve/link';

/** The other files of the map that are hard links to this one. An edit of one changes them all. */
export function hardLinksOf(map: IncludeMap, file: File): readonly File[] {
  const { fileSystem } = map.tree;
  const identity = fileSystem.hardLinkIdentityOf?.(file.path);
  if (identity === undefined) return NONE;
  return (membersBySize(map).get(map.records.of(file).savedSize) ?? NONE)
    .map((record) => record.file)
    .filter((other) => other !== file && fileSystem.hardLinkIdentityOf!(other.path) === identity)
    .sort(byPath);
}

const membersBySize = query(['links'], (map: IncludeMap) =>
  groupBy(map.records.members(), ({ savedSize }) => savedSize),
);

/** The line of a hard link that is this line of its twin. */
export function sameLineIn(map: IncludeMap, twin: File, { line, name }: Include): Include | undefined {
  return map.includesOf(twin).find((each) => each.line === line && each.name === name);
}

/** The other folders in which the file has a symbolic link. */
export function linkFoldersOf({ filesByName }: IncludeMap, file: File): readonly Folder[] {
  const links = filesByName.linksTo(file);
  return links.length === 0
    ? NONE
    : distinct(links.map(({ folder }) => folder)).filter((folder) => folder !== file.folder);
}

/** Where a line leads when its file is read through a link in that folder. */
export function linkFrom(map: IncludeMap, { file, name }: Include, folder: Folder): Link {
  return map.resolver.resolve(name, {
    ...map.surroundingsOf(folder),
    searchers: map.environment.compiledWith(file),
  });
}

/** The files that it then may mean. */
export function filesFoundFrom(map: IncludeMap, include: Include, folder: Folder): File[] {
  const { targets, candidates } = include.name.form === 'quoted' ? linkFrom(map, include, folder) : MISSING;
  return [...targets.map(({ file }) => file), ...candidates];
}

/** For each file, the lines that may lead to it when their own file is read through a symbolic link. */
export const linesThroughLinks = query(
  ['links', 'files'],
  (map: IncludeMap): ReadonlyMap<File, readonly Include[]> => {
    const lines = new Map<File, Include[]>();
    for (const file of map.filesByName.linkedFiles())
      for (const include of map.includesOf(file).filter(({ state }) => state !== 'dead'))
        for (const target of distinct(
          linkFoldersOf(map, file).flatMap((folder) => filesFoundFrom(map, include, folder)),
        ))
          getOrCreate(lines, target, () => []).push(include);
    return lines;
  },
);
