import { getOrCreate } from '../collections';
import type { FileTree } from '../files/file-tree';
import type { File, Folder } from '../files/nodes';
import { type BuildReport, type Edge, NO_FILE, type UnitResult } from '../preprocess/report';
import type { Target } from '../resolve/link';
import type { SearchFolder, SearchPath } from '../resolve/search-path';
import type { Task } from '../task';

/** What the units do with one file. */
export class FileUse {
  /** How many units open it, and how many of those do so with each search path. */
  units = 0;
  readonly searchPaths = new Map<number, number>();
  readonly sites = new Map<string, SiteUse>();
  /** It is data for `#embed`. */
  embedded = false;

  constructor(readonly file: File) {}
}

/** What the units do with one directive. */
export class SiteUse {
  /** How many units certainly execute it. */
  activeUnits = 0;
  readonly edges: EdgeUse[] = [];
  lastCounted = 0;

  constructor(
    readonly from: FileUse,
    readonly key: string,
  ) {}

  get takenEdges(): EdgeUse[] {
    return this.edges.filter(({ units }) => units > 0);
  }
}

export interface EdgeUse extends Pick<Edge, 'execution' | 'spelling' | 'certainlyMissing'> {
  readonly number: number;
  readonly site: SiteUse;
  readonly target: Target | undefined;
  /** How many units take it. */
  units: number;
}

/** The preprocessor's results for one configuration, summed up by file and by directive. */
export class BuildIndex {
  /** These three are indexed by the numbers in reports. */
  readonly files: FileUse[] = [];
  readonly edges: EdgeUse[] = [];
  readonly searchPaths: SearchPath[] = [];
  /** Files whose includes may now have other targets or states. The map empties it. */
  readonly changed = new Set<File>();

  private readonly results = new Map<number, UnitResult>();
  private readonly byFile = new Map<File, number>();
  private readonly searchFolders = new Map<string, SearchFolder>();
  private sorted: UnitResult[] | undefined;
  private tallies = 0;

  constructor(private readonly tree: FileTree) {}

  /** The units whose source exists, in the order of the configuration. */
  get units(): readonly UnitResult[] {
    return (this.sorted ??= [...this.results.values()]
      .filter(({ files }) => files.length > 0)
      .sort((a, b) => a.unit - b.unit));
  }

  /** Undefined when no unit opens the file. */
  useOf(file: File): FileUse | undefined {
    const use = this.files[this.byFile.get(file) ?? -1];
    return use && use.units > 0 ? use : undefined;
  }

  sourceOf(unit: UnitResult): File {
    return this.files[unit.files[0]!]!.file;
  }

  unitsReading(file: File): UnitResult[] {
    const number = this.byFile.get(file);
    return number === undefined ? [] : this.units.filter(({ files }) => files.includes(number));
  }

  searchPathsOf(file: File): SearchPath[] {
    const numbers = [...(this.useOf(file)?.searchPaths.keys() ?? [])];
    return numbers.sort((a, b) => a - b).map((number) => this.searchPaths[number]!);
  }

  /** For each folder with a unit in or under it, the search path of the first and nearest such unit. */
  searchPathsByFolder(): Map<Folder, SearchPath> {
    const byFolder = new Map<Folder, SearchPath>();
    for (const unit of this.units)
      getOrCreate(byFolder, this.sourceOf(unit).folder, () => this.searchPaths[unit.searchPath]!);
    // A map's iteration goes on to the keys added during it, so this climbs one level at a time.
    for (const [{ parent }, searchPath] of byFolder)
      if (parent && !byFolder.has(parent)) byFolder.set(parent, searchPath);
    return byFolder;
  }

  /** The toolchains' own folders. */
  builtInFolders(): string[] {
    return [...this.searchFolders.values()].filter(({ builtIn }) => builtIn).map(({ path }) => path);
  }

  *apply(report: BuildReport): Task<void> {
    for (const path of report.paths) {
      const file = this.tree.fileNode(path);
      this.byFile.set(file, this.files.push(new FileUse(file)) - 1);
    }
    for (const searchPath of report.searchPaths) this.searchPaths.push(this.shared(searchPath));
    const roots = new Map<string, Folder>();
    for (const edge of report.edges) {
      this.addEdge(edge, roots);
      if (this.edges.length % 1000 === 0) yield;
    }
    for (const result of report.results) {
      const old = this.results.get(result.unit);
      // Adding before subtracting keeps a count that does not change from passing through zero.
      this.tally(result, 1);
      if (old) this.tally(old, -1);
      this.results.set(result.unit, result);
      this.sorted = undefined;
      yield;
    }
  }

  /** Thousands of search paths may each repeat the same hundreds of folders. */
  private shared(searchPath: SearchPath): SearchPath {
    const share = (folder: SearchFolder): SearchFolder =>
      getOrCreate(this.searchFolders, `${folder.layout} ${folder.builtIn} ${folder.path}`, () => folder);
    return { ...searchPath, folders: searchPath.folders.map(share) };
  }

  private addEdge(edge: Edge, roots: Map<string, Folder>): void {
    const { siteKey, execution, spelling, certainlyMissing, method } = edge;
    const from = this.files[edge.from]!;
    const site = getOrCreate(from.sites, siteKey, () => new SiteUse(from, siteKey));
    const to = edge.to === NO_FILE ? undefined : this.files[edge.to]!;
    const target = to && {
      file: to.file,
      root: getOrCreate(roots, edge.root, () => this.tree.folderNode(edge.root)),
      method,
    };
    if (to) to.embedded = edge.embeds;
    const use = { number: this.edges.length, site, target, execution, spelling, certainlyMissing, units: 0 };
    site.edges.push(use);
    this.edges.push(use);
  }

  private tally({ files, edges, searchPath }: UnitResult, change: 1 | -1): void {
    const crossing = change > 0 ? 1 : 0;
    const tally = ++this.tallies;
    for (const number of files) {
      const use = this.files[number]!;
      const count = (use.searchPaths.get(searchPath) ?? 0) + change;
      use.units += change;
      if (count > 0) use.searchPaths.set(searchPath, count);
      else use.searchPaths.delete(searchPath);
      if (count === crossing) this.changed.add(use.file);
    }
    for (const number of edges) {
      const edge = this.edges[number]!;
      const { site } = edge;
      if ((edge.units += change) === crossing) this.changed.add(site.from.file);
      if (edge.execution !== 'certain' || site.lastCounted === tally) continue;
      site.lastCounted = tally;
      site.activeUnits += change;
    }
  }
}
