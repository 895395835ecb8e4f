import { getOrCreate } from '../../collections';
import { firstSpelling, foldersOf } from '../../context/spelling';
import { FileTree } from '../../files/file-tree';
import { basename, dirname, fold, isWithin, pathBelow } from '../../files/paths';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { HeaderName } from '../../resolve/header-name';
import { resolutionOf, type Target } from '../../resolve/link';
import { plainSearchPath, searchFolderAt, type SearchPath } from '../../resolve/search-path';
import { type Found, Searchers } from '../../resolve/searcher';
import type { WrittenName } from '../../resolve/written-name';
import type { Move, MovedFileSystem } from './moved-file-system';

/** What one search path must still find after the moves. */
interface Expectation {
  readonly searchPath: SearchPath;
  readonly target: Target;
}

interface Finding extends Expectation {
  readonly target: Found;
}

/** Looks names up on the disk as it will be, for lines that have a target. */
export class Respeller {
  private readonly after: Searchers;
  /** Names that change only in letter case. They would go on working here, and fail on Linux. */
  private readonly recased: Set<string>;
  private readonly assumedPaths = new Map<string, SearchPath>();

  constructor(
    private readonly map: IncludeMap,
    private readonly disk: MovedFileSystem,
    moves: readonly Move[],
  ) {
    this.after = new Searchers(new FileTree(disk));
    const renames = moves.map(({ from, to }) => [basename(from), basename(to)] as const);
    this.recased = new Set(
      renames.filter(([from, to]) => from !== to && fold(from) === fold(to)).map(([from]) => from),
    );
  }

  /** Why the line may break in a way that no edit of it mends. */
  obstacleTo(include: Include): string | undefined {
    const target = this.expectations(include)[0]!.target;
    const isGuess = resolutionOf(target) === 'guessed' && !isBeside(include, target);
    if (isGuess && include.name.steps.includes('..'))
      return this.disk.moves(target.file) ? 'the folder from which it climbs is not known' : undefined;
    if (this.disk.pathAfter(target.searchFolder.path) === target.searchFolder.path) return undefined;
    const folder = this.map.layout.label(target.searchFolder);
    if (isGuess) return `${folder} moves, and seems to be a search folder: change the build's flags`;
    const isLost = target.method === 'search-path' && !this.holds(include);
    return isLost ? `the search folder ${folder} moves: change the build's flags` : undefined;
  }

  /** Whether the line leads where it did. */
  holds(include: Include): boolean {
    const { name, link } = include;
    if (link.resolution !== 'guessed' || !name.steps.includes('..') || isBeside(include, link.targets[0]!))
      return this.leadsRight(include, name);
    return !this.isFoundBeside(include, name);
  }

  /** A name in the line's own style if one works. `mayBeSearched` can rule out those that rest on a search path. */
  respell(include: Include, mayBeSearched: (name: WrittenName) => boolean): string | undefined {
    const { file, name: like } = include;
    const expectations = this.expectations(include);
    const { target } = expectations[0]!;
    const [path, searchFolder] = [
      this.disk.pathOf(target.file),
      this.disk.pathAfter(target.searchFolder.path),
    ];
    const search = {
      folder: dirname(this.disk.pathOf(file)),
      target: path,
      searchFolders: foldersOf(expectations.map(({ searchPath }) => this.after.for(searchPath))),
      finds: (name: WrittenName) =>
        this.leadsRight(include, name) && (this.isFoundBeside(include, name) || mayBeSearched(name)),
    };
    if (target.method === 'absolute')
      return firstSpelling(search, { like, relative: 'never', preferred: [path] });
    const mayBeRelative = like.form === 'quoted' && target.method !== 'system-folder';
    if (isBeside(include, target))
      return firstSpelling(search, { like, relative: mayBeRelative ? 'first' : 'never' });
    const preferred = isWithin(searchFolder, path) ? [pathBelow(searchFolder, path)] : [];
    return firstSpelling(search, { like, relative: mayBeRelative ? 'last' : 'never', preferred });
  }

  isFoundBeside({ file }: Include, name: HeaderName): boolean {
    const folder = this.after.tree.folderAt(dirname(this.disk.pathOf(file)));
    return (
      name.form === 'quoted' &&
      folder !== undefined &&
      this.after.tree.locate(folder, name.steps) !== undefined
    );
  }

  leadsRight(include: Include, name: HeaderName): boolean {
    const expectations = this.expectations(include);
    if (
      name.steps.some((step) => this.recased.has(step)) &&
      expectations.some(({ target }) => this.disk.moves(target.file))
    )
      return false;
    const folder = this.after.tree.folderAt(dirname(this.disk.pathOf(include.file)));
    return expectations.every(({ searchPath, target }) => {
      const found = this.after.for(searchPath).find(name, folder);
      return found?.file.path === this.disk.pathOf(target.file) && !isLoose({ searchPath, target: found });
    });
  }

  /** `folder/**` in an editor's settings finds a header wherever it goes. The build's own folders will not. */
  isFoundLoosely(include: Include): boolean {
    return include.link.targets[0]?.method === 'search-path' && this.findings(include).some(isLoose);
  }

  private findings({ file, name, written }: Include): Finding[] {
    const { build, environment } = this.map;
    const compiled = build?.searchPathsOf(written?.file ?? file) ?? [];
    return (compiled.length > 0 ? compiled : [environment.configuredFor(file.folder).searchPath]).flatMap(
      (searchPath) => {
        const target = environment.searcherFor(searchPath).find(name, file.folder);
        return target ? { searchPath, target } : [];
      },
    );
  }

  private expectations(include: Include): Expectation[] {
    const { name, link } = include;
    const known = this.findings(include).filter((finding) => !isLoose(finding));
    // For a guess, the folder that it assumed is all that we know of the search path.
    return known.length > 0
      ? known
      : link.targets.map((target) => ({ searchPath: this.assumedPath(target, name), target }));
  }

  private assumedPath({ searchFolder, file }: Target, name: HeaderName): SearchPath {
    const path = this.disk.pathAfter(searchFolder.path);
    const lenient = name.hasBackslash || this.map.tree.locate(searchFolder, name.steps)?.file !== file;
    return getOrCreate(this.assumedPaths, `${lenient} ${path}`, () => ({
      ...plainSearchPath([searchFolderAt(path)]),
      lenient,
    }));
  }
}

function isLoose({ searchPath, target }: Finding): boolean {
  return searchPath.folders[target.index]?.layout === 'recursive';
}

function isBeside({ file, name }: Include, { method, searchFolder }: Target): boolean {
  return method === 'beside' || (searchFolder === file.folder && name.form === 'quoted');
}
