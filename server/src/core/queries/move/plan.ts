import { getOrCreate } from '../../collections';
import { FileTree } from '../../files/file-tree';
import type { File } from '../../files/nodes';
import { basename, dirname, fold, isWithin, pathBelow } from '../../files/paths';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { HeaderName } from '../../resolve/header-name';
import type { Target } from '../../resolve/link';
import { plainSearchPath, searchFolder, type SearchPath } from '../../resolve/search-path';
import { Searchers } from '../../resolve/searcher';
import type { Task } from '../../task';
import { byPlace } from '../occurrences';
import { lookedUpNames } from '../provenance';
import { type Basis, basisOf } from '../reach';
import { isWritable, relativeSpellings, searchPathSpellings } from '../spellings';
import { type Move, MovedFileSystem } from './moved-file-system';

export interface Rewrite {
  readonly include: Include;
  /** The new header name, with its delimiters. */
  readonly spelling: string;
}

export interface Skip {
  readonly include: Include;
  readonly reason: string;
}

export interface MovePlan {
  readonly rewrites: readonly Rewrite[];
  /** Includes that the moves may break and that are left untouched. */
  readonly skipped: readonly Skip[];
  readonly basis: Basis;
}

/** What one search path must still find after the moves. */
interface Expectation {
  readonly searchPath: SearchPath;
  readonly target: Target;
}

/** The edits after which every include leads to the file that it led to before a batch of moves. */
export function* planMoves(map: IncludeMap, moves: readonly Move[]): Task<MovePlan> {
  const planner = new Planner(map, moves);
  const outcomes: (Rewrite | Skip)[] = [];
  for (const file of map.files()) {
    for (const include of [...map.forcedInto(file), ...map.includesOf(file)]) {
      const outcome = planner.isTouched(include) ? planner.plan(include) : undefined;
      if (outcome) outcomes.push(outcome);
    }
    yield;
  }
  outcomes.sort((a, b) => byPlace(a.include, b.include));
  return {
    rewrites: outcomes.filter((outcome) => 'spelling' in outcome),
    skipped: outcomes.filter(
      (outcome): outcome is Skip => 'reason' in outcome && outcome.include.state !== 'dead',
    ),
    basis: basisOf(map),
  };
}

class Planner {
  private readonly disk: MovedFileSystem;
  private readonly after: Searchers;
  private readonly pathsAfter = new Map<File, string>();
  /** The names that the moves take away or bring, any of which an include may now hit or miss. */
  private readonly names: Set<string>;
  /** Names that change only in letter case. They would go on working here, and fail on Linux. */
  private readonly recased: Set<string>;
  private readonly assumedPaths = new Map<string, SearchPath>();

  constructor(
    private readonly map: IncludeMap,
    moves: readonly Move[],
  ) {
    this.disk = new MovedFileSystem(map.tree.fileSystem, moves);
    this.after = new Searchers(new FileTree(this.disk));
    const renames = moves.map(({ from, to }) => [basename(from), basename(to)] as const);
    this.recased = new Set(
      renames.filter(([from, to]) => from !== to && fold(from) === fold(to)).map(([from]) => from),
    );
    const movedFiles = map.tree.files.filter((file) => this.moves(file));
    this.names = new Set(
      [...moves.flatMap(({ from, to }) => [from, to]), ...movedFiles.map(({ path }) => path)].map((path) =>
        fold(basename(path)),
      ),
    );
  }

  isTouched({ file, name, link }: Include): boolean {
    const passesMovedName =
      this.names.has(name.key) ||
      (name.steps.length > 1 && name.steps.some((step) => this.names.has(fold(step))));
    return passesMovedName || this.moves(file) || link.targets.some((target) => this.moves(target.file));
  }

  plan(include: Include): Rewrite | Skip | undefined {
    const { file, name, link, keyword } = include;
    const skip = (reason: string): Skip => ({ include, reason });
    const movesAnEnd = this.moves(file) || link.targets.some((target) => this.moves(target.file));
    if (link.resolution === 'ambiguous') {
      return link.candidates.some((candidate) => this.moves(candidate))
        ? skip('it could mean several files')
        : undefined;
    }
    if (keyword === 'forced')
      return link.targets.some((target) => this.moves(target.file))
        ? skip('a compiler flag names it')
        : undefined;
    if (keyword === 'include_next')
      return movesAnEnd ? skip('#include_next depends on the order of the search path') : undefined;
    if (name.form === 'computed') {
      const names = lookedUpNames(this.map, include);
      const holds =
        names.length > 0 && names.every((each) => this.holds(each, file, this.expectations(include, each)));
      return holds || !movesAnEnd ? undefined : skip('its name is computed by a macro');
    }
    const expectations = this.expectations(include, name);
    if (this.holds(name, file, expectations)) return undefined;
    const [{ target }] = expectations as [Expectation];
    const spelling = this.spellings(include, expectations).find((text) =>
      this.holds(new HeaderName(text), file, expectations),
    );
    if (spelling !== undefined) return { include, spelling };
    if (this.movesSearchFolder(target))
      return skip(`the search folder ${this.map.layout.label(target.root)} moves: change the build's flags`);
    return skip(`no spelling in its style leads to ${this.map.label(target.file)} in every unit`);
  }

  private expectations({ file, link }: Include, name: HeaderName): Expectation[] {
    const { build, environment } = this.map;
    const compiled = build?.searchPathsOf(file) ?? [];
    const known = (
      compiled.length > 0 ? compiled : [environment.configuredFor(file.folder).searchPath]
    ).flatMap((searchPath) => {
      const target = environment.searcherFor(searchPath).find(name, file.folder);
      return target ? { searchPath, target } : [];
    });
    // For a guess, the folder that it assumed is all that we know of the search path.
    return known.length > 0
      ? known
      : link.targets.map((target) => ({ searchPath: this.assumedPath(target, name), target }));
  }

  private assumedPath({ root, file }: Target, name: HeaderName): SearchPath {
    const path = this.disk.pathAfter(root.path);
    const lenient = name.hasBackslash || this.map.tree.locate(root, name.steps)?.file !== file;
    return getOrCreate(this.assumedPaths, `${lenient} ${path}`, () => ({
      ...plainSearchPath([searchFolder(path)]),
      lenient,
    }));
  }

  private holds(name: HeaderName, includer: File, expectations: readonly Expectation[]): boolean {
    if (
      name.steps.some((step) => this.recased.has(step)) &&
      expectations.some(({ target }) => this.moves(target.file))
    )
      return false;
    const folder = this.after.tree.folderAt(dirname(this.pathAfter(includer)));
    return expectations.every(
      ({ searchPath, target }) =>
        this.after.for(searchPath).find(name, folder)?.file.path === this.pathAfter(target.file),
    );
  }

  /** New names to try, those in the line's own style first. */
  private spellings({ file, name }: Include, expectations: readonly Expectation[]): string[] {
    const [{ target }] = expectations as [Expectation];
    const path = this.pathAfter(target.file);
    const searchers = expectations.map(({ searchPath }) => this.after.for(searchPath));
    const root = this.disk.pathAfter(target.root.path);
    const canBeRelative =
      name.form === 'quoted' && target.method !== 'system-folder' && !this.movesSearchFolder(target);
    const relative = canBeRelative ? relativeSpellings(dirname(this.pathAfter(file)), path) : [];
    const searched = searchPathSpellings(searchers, path);
    let texts = [...(isWithin(root, path) ? [pathBelow(root, path)] : []), ...searched, ...relative];
    if (target.method === 'absolute') texts = [path];
    else if (target.method === 'beside' || (target.root === file.folder && name.form === 'quoted')) {
      texts = [
        ...relative.map((text) =>
          name.text.startsWith('./') && !text.startsWith('../') ? `./${text}` : text,
        ),
        ...searched,
      ];
    }
    return texts.map((text) => name.respelled(text)).filter(isWritable);
  }

  private movesSearchFolder({ root, method }: Target): boolean {
    return method === 'search-path' && this.disk.pathAfter(root.path) !== root.path;
  }

  private pathAfter(file: File): string {
    return getOrCreate(this.pathsAfter, file, () => this.disk.pathAfter(file.path));
  }

  private moves(file: File): boolean {
    return this.pathAfter(file) !== file.path;
  }
}
