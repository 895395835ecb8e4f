/** The files as one source would read them, in any configuration. */
import { getOrCreate, NONE } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { FileNames, Stop } from '../../names/file-names';
import { Library } from '../../names/library';
import type { Searcher } from '../../resolve/searcher';
import { isContested } from '../doubt/rivals';
import { FolderViewpoint } from '../doubt/viewpoint';
import { definesMacro, isUnconditional, requestOver } from './conditions';

export interface Line {
  readonly include: Include;
  readonly stop: Stop;
  readonly targets: readonly File[];
  /** It is read whenever its file is, and leads to that target in every build. */
  readonly isSure: boolean;
  /** The same, in the builds that read this very file, and not another platform's copy of it. */
  readonly isSureHere: boolean;
  /** It may lead to something that we cannot read, and that is no header of a platform. */
  readonly isOpaque: boolean;
  /** Its name is computed, so that another configuration may read a header that is not among its targets. */
  readonly isOpenEnded: boolean;
  /** The key of a macro that it stands under and that its file undefines: an includer's request. */
  readonly request: number | undefined;
  /** No unit executes it, although there is a build. */
  readonly isUnbuilt: boolean;
}

export interface Node {
  /** From 0, within its view. */
  readonly id: number;
  readonly file: File;
  readonly isSystem: boolean;
  /** Undefined when it cannot be read. */
  readonly names: FileNames | undefined;
  /** The files of its view that define its guard, itself among them. It is read as empty after another. */
  readonly guardDefiners: readonly Node[];
  /** One for each stop. Undefined where C never reads it, or is still being typed. */
  readonly lines: readonly (Line | undefined)[];
}

export class View {
  /** The files that have a node, as has all that they lead to. */
  readonly loaded = new Set<File>();
  private readonly nodes = new Map<File, Node>();
  /** By the key of a macro that is, or may be, a guard. */
  private readonly definers = new Map<number, Node[]>();
  /** By the key of a request: the files that define it. */
  private readonly requesters = new Map<number, Node[]>();
  private readonly guesses: FolderViewpoint;

  constructor(
    private readonly map: IncludeMap,
    from: File,
    readonly searcher: Searcher | undefined,
  ) {
    this.guesses = new FolderViewpoint(map, from.folder);
  }

  /** One for each search path that the file is built with, or else the one for its folder. */
  static allFor(map: IncludeMap, file: File): View[] {
    const { build, environment, memos, revisions } = map;
    const paths = build?.unitsOf(file).map(({ searchPath }) => build.searchPaths[searchPath]!) ?? [];
    const searchers = [...new Set(paths.length > 0 ? paths : build?.searchPathsOf(file, 1))].map((path) =>
      environment.searcherFor(path),
    );
    // Neighbours come one after another, so only the latest views are kept.
    const recent = memos.value(`views ${revisions.of('texts')}`, () => new Map<unknown, View>());
    if (recent.size > 16) recent.clear();
    return (searchers.length > 0 ? searchers : [undefined]).map((searcher) =>
      getOrCreate(recent, searcher ?? file.folder, () => new View(map, file, searcher)),
    );
  }

  get size(): number {
    return this.nodes.size;
  }

  nodeOf(file: File): Node {
    let node = this.nodes.get(file);
    if (!node) this.nodes.set(file, (node = this.read(file)));
    return node;
  }

  requestersOf(key: number): readonly Node[] {
    return getOrCreate(this.requesters, key, () =>
      [...this.nodes.values()].filter(({ names }) => definesMacro(names, key)),
    );
  }

  private read(file: File): Node {
    const { map, size: id } = this;
    const names = map.isMember(file) ? Library.of(map).namesOf(file) : undefined;
    const isSystem = map.environment.isSystem(file.folder);
    const isVariant = hasTwin(map, file);
    const includes = new Map(map.includesOf(file).map((include) => [include.line, include]));
    const lines = (names?.stops ?? NONE).map((stop) => {
      const include = includes.get(stop.line);
      return include && include.state !== 'dead' && !stop.isSkipped
        ? this.lineOf(include, stop, names!, isSystem, isVariant)
        : undefined;
    });
    // An include that only the scanner has seen would be left out of every walk.
    const stopLines = new Set(names?.stops.map(({ line }) => line));
    const isWhole = [...includes.values()].every(
      ({ state, line }) => state === 'dead' || stopLines.has(line),
    );
    const guardDefiners = names?.guard === undefined || isSystem ? [] : this.definersOf(names.guard);
    const node = {
      id,
      file,
      isSystem,
      guardDefiners,
      names: isWhole ? names : undefined,
      lines: isWhole ? lines : NONE,
    };
    guardDefiners.push(node);
    for (const key of names?.blanks ?? NONE) this.definersOf(key).push(node);
    for (const [key, requesters] of this.requesters) if (definesMacro(names, key)) requesters.push(node);
    return node;
  }

  private definersOf(key: number): Node[] {
    return getOrCreate(this.definers, key, () => []);
  }

  private lineOf(
    include: Include,
    stop: Stop,
    names: FileNames,
    isInSystem: boolean,
    isVariant: boolean,
  ): Line {
    const { map, searcher } = this;
    const { name, keyword, file } = include;
    const isPlain = name.form !== 'computed' && keyword !== 'include_next';
    const found = isPlain ? searcher?.find(name, file.folder) : undefined;
    const seen = found || !isPlain ? include : this.guesses.see(include);
    // The build does not see this machine's system headers unless its search path does.
    const guessed = seen.link.targets.flatMap(({ file }) =>
      searcher && isPlain && map.environment.isSystem(file.folder) ? [] : file,
    );
    const targets = keyword === 'embed' ? NONE : found ? [found.file] : guessed;
    const isGuess = !found && (isContested(map, seen) || (searcher !== undefined && isPlain));
    const isSureHere =
      isUnconditional(include) && targets.length === 1 && name.form !== 'computed' && !isGuess;
    const isForeign =
      isInSystem ||
      name.supplier === 'standard' ||
      name.supplier === 'library' ||
      seen.link.resolution === 'system' ||
      guessed.length < seen.link.targets.length;
    return {
      include,
      stop,
      targets,
      isSure: isSureHere && !isVariant,
      isSureHere,
      isOpenEnded: name.form === 'computed' && !isInSystem,
      request: isInSystem ? undefined : requestOver(include, names, Library.of(map).vocabulary),
      isUnbuilt: searcher !== undefined && (include.state === 'inactive' || !map.build!.useOf(file)),
      isOpaque: !isForeign && (targets.length === 0 || (isGuess && isContested(map, seen))),
    };
  }
}

/** Whether another platform or board has its own copy of a header, whose includes may be others. */
function hasTwin({ namesakes }: IncludeMap, { name, folder }: File): boolean {
  return (
    /\.h$/.test(name) &&
    namesakes.named(name).some((other) => {
      let differences = 0;
      for (
        let [one, two] = [folder, other.folder];
        one !== two && one.depth === two.depth;
        [one, two] = [one.parent!, two.parent!]
      )
        if (one.name !== two.name) differences += one === folder ? 2 : 1;
      return differences === 1;
    })
  );
}
