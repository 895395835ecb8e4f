/** How to write a new include line. */
import { distinct } from '../collections';
import type { File, Folder } from '../files/nodes';
import { isWithin, pathBelow, relativePath } from '../files/paths';
import type { HeaderName } from '../resolve/header-name';
import { resolutionOf } from '../resolve/link';
import type { Searcher } from '../resolve/searcher';
import { WrittenName } from '../resolve/written-name';
import type { IncludeContext } from './context';
import { searchersOf } from './search-paths';

/** Where the name is to be looked up. A move asks this of the disk as it will be. */
export interface Search {
  /** The paths of the includer's folder, and of the header. */
  readonly folder: string;
  readonly target: string;
  /** The folders of the search paths, and any that a guess assumes. */
  readonly searchFolders: readonly string[];
  finds(name: WrittenName): boolean;
}

export interface Style {
  /** The line to take after, for its delimiters and a leading `./`. */
  readonly like: HeaderName;
  /** Whether to try the way from the includer's folder before those from search folders, after them, or not at all. */
  readonly relative: 'first' | 'last' | 'never';
  /** A folder that is taken to be searched, for a file that no unit reads. No other guess is relied on. */
  readonly assumed?: Folder;
  /** Names to try before all others, without delimiters. */
  readonly preferred?: readonly string[];
}

/** A name, with its delimiters, that every search path which reads `from` in the context resolves to `target`. */
export function spellInclude(
  from: File,
  target: File,
  context: IncludeContext,
  style: Style,
): string | undefined {
  const { map } = context;
  const searchers =
    context.units.length > 0
      ? context.units.map(({ searchPath }) =>
          map.environment.searcherFor(map.build!.searchPaths[searchPath]!),
        )
      : searchersOf(map, from);
  const { assumed } = style;
  const finds = (name: WrittenName): boolean => {
    if (map.build?.useOf(from))
      return searchers.every((searcher) => searcher.find(name, from.folder)?.file === target);
    const [found] = map.resolver.resolve(name, map.surroundingsOf(from.folder)).targets;
    return found?.file === target && (resolutionOf(found) !== 'guessed' || found.searchFolder === assumed);
  };
  const searchFolders = [...foldersOf(searchers), ...(assumed ? [assumed.path] : [])];
  return firstSpelling({ folder: from.folder.path, target: target.path, searchFolders, finds }, style);
}

export function firstSpelling(search: Search, { like, relative, preferred = [] }: Style): string | undefined {
  const { folder, target, searchFolders } = search;
  const searched = searchFolders
    .filter((path) => isWithin(path, target))
    .map((path) => pathBelow(path, target))
    .sort((a, b) => a.length - b.length);
  const way = relative === 'never' ? undefined : relativePath(folder, target);
  const dot = relative === 'first' && like.text.startsWith('./') && !way?.startsWith('../') ? './' : '';
  const [own, others] = [
    way === undefined ? [] : [`"${dot}${way}"`],
    searched.map((text) => like.respelled(text)),
  ];
  return [
    ...preferred.map((text) => like.respelled(text)),
    ...(relative === 'first' ? [...own, ...others] : [...others, ...own]),
  ]
    .filter(isWritable)
    .find((spelling) => search.finds(new WrittenName(spelling)));
}

export function foldersOf(searchers: readonly Searcher[]): string[] {
  return distinct(searchers.flatMap(({ folders }) => folders.flatMap((folder) => folder?.path ?? [])));
}

/** A header name cannot hold a line end or its own delimiter. */
function isWritable(spelling: string): boolean {
  const text = spelling.slice(1, -1);
  return !/[\r\n\\]/.test(text) && !text.includes(spelling.at(-1)!);
}
