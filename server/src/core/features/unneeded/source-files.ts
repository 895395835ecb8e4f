/** The files as one source would read them, in any configuration. */
import { getOrCreate, grown, NONE } from '../../collections';
import { SourceContext } from '../../context/context';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { query } from '../../map/memos';
import type { FileNames } from '../../names/file-names';
import { Library } from '../../names/library';
import type { Searcher } from '../../resolve/searcher';
import { definesMacro } from './conditions';
import { type Line, type Lookup, Outline } from './outline';

export interface Node {
  /** From 0, within its source. */
  readonly id: number;
  readonly file: File;
  readonly isSystem: boolean;
  /** Undefined when it cannot be read. */
  readonly names: FileNames | undefined;
  /** The files of its source that define its guard, itself among them. It is read as empty after another. */
  readonly guardDefiners: readonly Node[];
  /** One for each stop. Undefined where C never reads it, or is still being typed. */
  readonly lines: readonly (Line | undefined)[];
}

const sharedOutlines = query(['links', 'files'], (_: IncludeMap) => new WeakMap<FileNames, Outline>());
const recentSourceFiles = query(['links', 'texts'], (_: IncludeMap) => new Map<unknown, SourceFiles>());

export class SourceFiles implements Lookup {
  readonly guesses: SourceContext;
  /** The files that have a node, as has all that they lead to. */
  readonly loaded = new Set<File>();
  private readonly nodes: Node[] = [];
  /** By the id of a file: that of its node, plus 1. Every step of a walk looks here. */
  private numbers: Int32Array = new Int32Array(0);
  /** By the key of a macro that is, or may be, a guard. */
  private readonly definers = new Map<number, Node[]>();
  /** By the key of a request: the files that define it. */
  private readonly requesters = new Map<number, Node[]>();
  private readonly outlines: WeakMap<FileNames, Outline>;

  constructor(
    private readonly map: IncludeMap,
    from: File,
    readonly searcher: Searcher | undefined,
  ) {
    this.guesses = new SourceContext(map, 'all', from);
    this.outlines = sharedOutlines(map);
  }

  /** One for each search path that the file is built with, or else the one for its folder. */
  static allFor(map: IncludeMap, file: File): SourceFiles[] {
    const { build, environment } = map;
    const paths = build?.unitsOf(file).map(({ searchPath }) => build.searchPaths[searchPath]!) ?? [];
    const searchers = [...new Set(paths.length > 0 ? paths : build?.searchPathsOf(file, 1))].map((path) =>
      environment.searcherFor(path),
    );
    // Neighbours come one after another, so only the latest sources are kept.
    const recent = recentSourceFiles(map);
    if (recent.size > 16) recent.clear();
    return (searchers.length > 0 ? searchers : [undefined]).map((searcher) =>
      getOrCreate(recent, searcher ?? file.folder, () => new SourceFiles(map, file, searcher)),
    );
  }

  get size(): number {
    return this.nodes.length;
  }

  nodeOf(file: File): Node {
    if (file.id >= this.numbers.length) this.numbers = grown(this.numbers, this.map.tree.files.length);
    const number = (this.numbers[file.id] ||= this.nodes.push(this.read(file)));
    return this.nodes[number - 1]!;
  }

  requestersOf(key: number): readonly Node[] {
    return getOrCreate(this.requesters, key, () =>
      this.nodes.filter(({ names }) => definesMacro(names, key)),
    );
  }

  private read(file: File): Node {
    const { map, size: id } = this;
    const names = map.isMember(file) ? Library.of(map).namesOf(file) : undefined;
    const isSystem = map.environment.isSystem(file.folder);
    const outline = names && getOrCreate(this.outlines, names, () => new Outline(map, file, names));
    const guardDefiners = names?.guard === undefined || isSystem ? [] : this.definersOf(names.guard);
    const node = {
      id,
      file,
      isSystem,
      guardDefiners,
      names: outline?.isWhole ? names : undefined,
      lines: outline?.isWhole ? outline.linesIn(this) : NONE,
    };
    guardDefiners.push(node);
    for (const key of names?.blanks ?? NONE) this.definersOf(key).push(node);
    for (const [key, requesters] of this.requesters) if (definesMacro(names, key)) requesters.push(node);
    return node;
  }

  private definersOf(key: number): Node[] {
    return getOrCreate(this.definers, key, () => []);
  }
}
