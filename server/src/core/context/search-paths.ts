import { distinct } from '../collections';
import type { File } from '../files/nodes';
import { normalize } from '../files/paths';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { HeaderName } from '../resolve/header-name';
import type { Target } from '../resolve/link';
import type { Searcher } from '../resolve/searcher';

/** The search paths that are known to apply to a file: its units', or else the configured one. */
export function searchersOf(map: IncludeMap, file: File): Searcher[] {
  const compiled = map.environment.compiledWith(file);
  return compiled.length > 0 ? compiled : [map.environment.configuredFor(file.folder)];
}

/** The names that an include looks up: for a computed one, what it expands to in the units. */
export function lookedUpNames(map: IncludeMap, include: Include): HeaderName[] {
  if (include.name.form !== 'computed') return [include.name];
  const spellings = map.siteOf(include)?.takenEdges.map(({ spelling }) => spelling);
  return distinct(spellings ?? [])
    .map((spelling) => new HeaderName(spelling))
    .filter(({ form }) => form !== 'computed');
}

/** The files of the same name later on the search path, which the target hides. */
export function shadowedBy(map: IncludeMap, include: Include, target: Target): File[] {
  const hidden = lookedUpNames(map, include).flatMap((name) =>
    searchersOf(map, include.file).flatMap((searcher) => {
      const files = searcher.findAll(name).map(({ file }) => file);
      const position = files.indexOf(target.file);
      return position >= 0 || target.method === 'beside' ? files.slice(position + 1) : [];
    }),
  );
  return distinct(hidden).filter((file) => file !== target.file);
}

/** The labels of the folders in which an include was sought. */
export function foldersSearched(map: IncludeMap, file: File, name: HeaderName): string[] {
  const beside = name.form === 'quoted' ? [map.layout.label(file.folder)] : [];
  const onPath = searchersOf(map, file).flatMap((searcher) =>
    searcher.searchPath.folders
      .slice(searcher.startFor(name))
      .map(({ path }) => map.layout.labelOfPath(normalize(path))),
  );
  return distinct([...beside, ...onPath]);
}
