/** A file's include lines, as far as they are the same in every source. */
import { distinct, NONE, sameItems } from '../../collections';
import { isContested } from '../../context/candidates';
import type { IncludeContext } from '../../context/context';
import { asNearAs, otherBuildsCandidates } from '../../context/other-builds';
import { linkFoldersOf, linkFrom } from '../../context/other-paths';
import { mayMeanAbsent } from '../../context/unseen';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { FileNames, Stop } from '../../names/file-names';
import { Library } from '../../names/library';
import { linkTo } from '../../resolve/link';
import type { Searcher } from '../../resolve/searcher';
import { isUnconditional, requestOver } from './conditions';

export interface Line {
  readonly include: Include;
  readonly stop: Stop;
  readonly targets: readonly File[];
  /** A search path has found its target, and nothing was guessed. */
  readonly isFound: boolean;
  /** What other builds may find by its bare name, as each board does its `board.h`. */
  readonly copies: readonly File[];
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

type WrittenLine = Pick<Line, 'include' | 'stop' | 'request'>;

/** How a source finds headers: along its search path if it has one, and else by guessing. */
export interface Lookup {
  readonly searcher: Searcher | undefined;
  readonly guesses: IncludeContext;
}

/** Most sources find the same headers, so each is given the lines of the last one where they are its own too. */
export class Outline {
  /** Otherwise it has an include that only the scanner has seen, and that every walk would leave out. */
  readonly isWhole: boolean;
  private readonly isSystem: boolean;
  private readonly isVariant: boolean;
  /** One for each stop. Undefined where C never reads it, or is still being typed. */
  private readonly written: readonly (WrittenLine | undefined)[];
  private lastLines: readonly (Line | undefined)[] = NONE;

  constructor(
    private readonly map: IncludeMap,
    file: File,
    names: FileNames,
  ) {
    const live = map.includesOf(file).filter(({ state }) => state !== 'dead');
    const byLine = new Map(live.map((include) => [include.line, include]));
    const { vocabulary } = Library.of(map);
    this.isSystem = map.environment.isSystem(file.folder);
    this.written = names.stops.map((stop) => {
      const include = stop.isSkipped ? undefined : byLine.get(stop.line);
      return (
        include && {
          include,
          stop,
          request: this.isSystem ? undefined : requestOver(include, names, vocabulary),
        }
      );
    });
    for (const { line } of names.stops) byLine.delete(line);
    this.isWhole = byLine.size === 0;
    this.isVariant = live.length > 0 && hasParallelCopy(map, file);
  }

  linesIn(lookup: Lookup): readonly (Line | undefined)[] {
    const lines = this.written.map(
      (line, index) => line && this.underEveryPath(lookup, this.lineIn(lookup, line, this.lastLines[index])),
    );
    if (!sameItems(lines, this.lastLines)) this.lastLines = lines;
    return this.lastLines;
  }

  /** Read through a link in another folder, a quoted name may find another file. Then either may be read. */
  private underEveryPath({ searcher }: Lookup, line: Line): Line {
    const { include } = line;
    const folders = include.name.form === 'quoted' ? linkFoldersOf(this.map, include.file) : NONE;
    if (folders.length === 0) return line;
    const links = folders.map((folder) => {
      const found = searcher?.find(include.name, folder);
      return found ? linkTo(found, found.method) : linkFrom(this.map, include, folder);
    });
    const targets = distinct([
      ...line.targets,
      ...links.flatMap((link) => link.targets.map(({ file }) => file)),
    ]);
    const isOpaque = line.isOpaque || links.some(({ candidates }) => candidates.length > 0);
    if (targets.length === line.targets.length && isOpaque === line.isOpaque) return line;
    return { ...line, targets, isOpaque, isFound: false, isSure: false, isSureHere: false };
  }

  private lineIn(
    { searcher, guesses }: Lookup,
    { include, stop, request }: WrittenLine,
    last: Line | undefined,
  ): Line {
    const { map, isSystem } = this;
    const { name, keyword, file } = include;
    const isPlain = name.form !== 'computed' && keyword !== 'include_next';
    const found = isPlain ? searcher?.find(name, file.folder) : undefined;
    const mayBeAbsent =
      isPlain &&
      (found ?? include.link.targets[0])?.method !== 'beside' &&
      mayMeanAbsent(map, name, searcher, found);
    if (found && last?.isFound && last.targets[0] === found.file && !mayBeAbsent) return last;

    const seen = found || !isPlain ? include : guesses.see(include);
    // The build does not see this machine's system headers unless its search path does.
    const guessed = seen.link.targets
      .map((target) => target.file)
      .filter(({ folder }) => !(searcher && isPlain && map.environment.isSystem(folder)));
    const targets = keyword === 'embed' ? NONE : found ? [found.file] : guessed;
    const isGuess = !found && (isContested(map, seen) || (searcher !== undefined && isPlain));
    const isSureHere =
      isUnconditional(include) && targets.length === 1 && name.form !== 'computed' && !isGuess;
    const isForeign =
      isSystem ||
      name.supplier === 'standard' ||
      name.supplier === 'library' ||
      seen.link.resolution === 'system' ||
      guessed.length < seen.link.targets.length;
    return {
      include,
      stop,
      targets,
      isFound: found !== undefined && !mayBeAbsent,
      copies:
        found && name.steps.length === 1 && keyword !== 'embed'
          ? asNearAs(found.file, file.folder, otherBuildsCandidates(map, name, found))
          : NONE,
      isSure: isSureHere && !this.isVariant,
      isSureHere,
      isOpenEnded: name.form === 'computed' && !isSystem,
      request,
      isUnbuilt: searcher !== undefined && (include.state === 'inactive' || !map.build!.useOf(file)),
      isOpaque:
        (mayBeAbsent && !isSystem) ||
        (!isForeign && (targets.length === 0 || (isGuess && isContested(map, seen)))),
    };
  }
}

/** Whether another platform or board has its own copy of a header, whose includes may be others. */
function hasParallelCopy({ filesByName }: IncludeMap, { name, folder }: File): boolean {
  return (
    /\.h$/.test(name) &&
    filesByName.named(name).some((other) => {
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
