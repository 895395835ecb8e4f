/** The folders in which a new include of a file would be looked for. */
import { distinct } from '../collections';
import type { File, Folder } from '../files/nodes';
import { reach } from '../graph/walk';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { isIncludeFolder } from '../resolve/folder-names';
import type { HeaderName } from '../resolve/header-name';
import type { Searcher } from '../resolve/searcher';

/** In the order of the search. With no unit, the guessed ones stand before this machine's. */
export function searchFoldersOf(map: IncludeMap, file: File, name: HeaderName): Folder[] {
  const compiled = map.environment.compiledWith(file);
  const looksBeside =
    name.form === 'quoted' &&
    (compiled.length === 0 || compiled.some(({ searchPath }) => searchPath.quotedFirst !== 'nowhere'));
  const beside = looksBeside ? [file.folder] : [];
  const along = (searcher: Searcher | undefined): Folder[] =>
    searcher ? foldersOn(map, searcher, name) : [];
  if (compiled.length > 0) return distinct([...beside, ...compiled.flatMap(along)]);
  const { configured, neighbour, system, evidence } = map.surroundingsOf(file.folder);
  return distinct([
    ...beside,
    ...along(configured),
    ...along(neighbour?.searcher),
    ...guessedFolders(map, file, [...evidence().votes.keys()]),
    ...along(system),
  ]);
}

/** The folder that some steps of a name lead to. */
export function folderUnder(map: IncludeMap, start: Folder, steps: readonly string[]): Folder | undefined {
  return steps.reduce<Folder | undefined>((folder, step) => {
    const entry = folder && map.tree.step(folder, step);
    return entry?.kind === 'folder' ? entry : undefined;
  }, start);
}

function foldersOn(map: IncludeMap, searcher: Searcher, name: HeaderName): Folder[] {
  return searcher.folders.flatMap((folder, index) => {
    if (!folder || index < searcher.startFor(name)) return [];
    const isRecursive = searcher.searchPath.folders[index]!.layout === 'recursive';
    return isRecursive ? [...reach([folder], (each) => subfoldersOf(map, each))] : folder;
  });
}

/** Those in which the file, its headers and the files beside it find theirs, and the `include` folders above it. */
function guessedFolders(map: IncludeMap, file: File, seenSearched: readonly Folder[]): Folder[] {
  const own = map.includesOf(file);
  const inner = own.flatMap(({ link }) => link.targets.flatMap((target) => map.includesOf(target.file)));
  const assumedBy = ({ link }: Include): Folder[] =>
    link.resolution === 'guessed' ? link.targets.map(({ searchFolder }) => searchFolder) : [];
  const above = [
    ...reach([file.folder], ({ parent }) => (parent && map.layout.rootOf(parent) ? [parent] : [])),
  ];
  const shown = [...own.flatMap(assumedBy), ...seenSearched, ...inner.flatMap(assumedBy)];
  const includeFolders = above.flatMap((folder) => subfoldersOf(map, folder).filter(isIncludeFolder));
  // A new file in a new folder has nothing to go by, and projects often search from their top.
  return [...shown, ...includeFolders, ...(shown.length === 0 ? above.slice(1) : [])];
}

function subfoldersOf(map: IncludeMap, folder: Folder): Folder[] {
  return [...map.tree.list(folder).values()].filter(
    (entry): entry is Folder => entry.kind === 'folder' && !entry.name.startsWith('.'),
  );
}
