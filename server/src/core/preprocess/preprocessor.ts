import { getOrCreate, numberList } from '../collections';
import type { FileTree } from '../files/file-tree';
import { basename, fold } from '../files/paths';
import type { TreeChanges } from '../files/tree-changes';
import { plainSearchPath, type SearchPath } from '../resolve/search-path';
import { Searchers } from '../resolve/searcher';
import { macroName } from '../scan/keywords';
import { doubts } from './doubts';
import { EdgePacker } from './edge';
import { DYNAMIC_MACROS } from './evaluator';
import { fingerprintOf } from './fingerprint';
import { HeaderSearch } from './header-search';
import { Interpreter } from './interpreter';
import { MacroTable, Value } from './macro-table';
import type { BuildReport, UnitResult } from './report';
import { orderSearchPath } from './search-order';
import { Sources } from './sources';
import type { Trace } from './trace';
import { type CompilerFacts, isOptimized, type MacroFlag, type SearchFlags, type Unit } from './unit';
import { Unseen } from './unseen-macros';

interface NumberedSearchPath {
  readonly number: number;
  readonly searchPath: SearchPath;
  readonly embedPath: SearchPath;
}

/** What it takes to tell whether a change bears on a unit, and whether a new result is news. */
interface Remembered extends Pick<UnitResult, 'unit' | 'files' | 'probes'> {
  readonly fingerprint: string;
}

/** Runs the units of one configuration, and knows which of them a change makes stale. */
export class Preprocessor {
  /** The numbers of the units to run. */
  readonly stale: Set<number>;
  private readonly macros = new MacroTable();
  private readonly sources: Sources;
  private searchers: Searchers;
  private readonly results: (Remembered | undefined)[] = [];
  private readonly searchPaths = new Map<SearchFlags, Map<string, NumberedSearchPath>>();
  private readonly searchPathList: SearchPath[] = [];
  /** Pairs of a name and a value to start a unit with. */
  private readonly predefined = new Map<CompilerFacts, number[]>();
  private readonly definitions = new Map<string, number[]>();
  private readonly factsNumbers = new Map<CompilerFacts, number>();
  private readonly packer = new EdgePacker();
  private unreported: UnitResult[] = [];
  private reported = { paths: 0, edges: 0, searchPaths: 0 };
  private runs = 0;

  constructor(
    private readonly tree: FileTree,
    readonly units: readonly Unit[],
  ) {
    this.sources = new Sources(tree, this.macros);
    this.searchers = new Searchers(tree);
    this.stale = new Set(units.keys());
  }

  /** Edits leave dead entries in the tables. Past this point, starting afresh is the way to drop them. */
  get isWasteful(): boolean {
    return this.sources.waste > Math.max(200_000, this.macros.definitionCount);
  }

  /** Returns the questions that the compiler must answer first, and then leaves the unit stale. A traced run has no result. */
  run(number: number, facts: CompilerFacts, trace?: Trace): string[] {
    const unit = this.units[number]!;
    const numbered = this.searchPathOf(unit, facts);
    const searcher = this.searchers.for(numbered.searchPath);
    const search = new HeaderSearch(searcher, this.searchers.for(numbered.embedPath), facts.isClang);
    const factsNumber = getOrCreate(this.factsNumbers, facts, () => this.factsNumbers.size + 1);
    this.defineMacros(unit, facts);
    this.sources.opened.clear();
    this.sources.taken.clear();
    const run = new Interpreter(this.macros, this.sources, {
      stamp: ++this.runs,
      unit,
      facts,
      factsNumber,
      search,
      trace,
    });
    const located = this.tree.locateAt(unit.source, unit.search.lenient);
    if (located) run.run(this.sources.of(located.file), located.holder, this.tree.folderAt(unit.directory));
    else run.ledger.add(doubts.unreadable(basename(unit.source), 'it is not there'));
    if (run.questions.size > 0 || trace) return [...run.questions];
    this.stale.delete(number);
    const { consulted, keys } = run.suspicion;
    const result = {
      unit: number,
      origin: unit.origin,
      language: unit.compiler.language,
      isOptimized: isOptimized(unit),
      compiler: facts,
      flagMacros: unit.macros,
      searchPath: numbered.number,
      files: this.sources.opened.toList(),
      edges: this.sources.taken.toList(),
      exact: run.ledger.doubts.length === 0,
      doubts: run.ledger.doubts,
      isUnbounded: (this.macros.unseen & Unseen.All) !== 0,
      collisions: run.collisions,
      probes: [...run.probes],
      problem: located ? run.problem : `${unit.source}: the source is not there`,
    };
    this.keep(
      result,
      Array.from(consulted, ({ id }) => id),
      [...keys],
    );
    return [];
  }

  takeReport(): BuildReport {
    const { all, edges } = this.sources;
    const report = {
      paths: all.slice(this.reported.paths).map(({ file }) => file.path),
      charsets: this.sources.charsets.splice(0),
      edges: this.packer.pack(edges.slice(this.reported.edges)),
      searchPaths: this.searchPathList.slice(this.reported.searchPaths),
      results: this.unreported,
    };
    this.reported = { paths: all.length, edges: edges.length, searchPaths: this.searchPathList.length };
    this.unreported = [];
    return report;
  }

  /** Marks the units that read a file whose directives changed, or that sought a name that came or went. */
  invalidate({ added, removed, touched }: TreeChanges): void {
    const changed = new Set<number>();
    for (const file of touched) {
      const source = this.sources.known(file);
      if (source && this.sources.refresh(source)) changed.add(source.id);
    }
    for (const entry of removed) {
      const source = entry.kind === 'file' ? this.sources.known(entry) : undefined;
      if (source) this.sources.forget(source);
      if (source) changed.add(source.id);
    }
    this.markReaders(changed);
    if (added.length > 0 || removed.length > 0) {
      const entries = [...added, ...removed];
      this.invalidateNames(
        new Set(entries.map(({ name }) => fold(name))),
        entries.some(({ kind }) => kind !== 'file'),
      );
    }
  }

  private invalidateNames(names: ReadonlySet<string>, foldersChanged: boolean): void {
    this.searchers = new Searchers(this.tree);
    const mentions = (path: string): boolean => path.split(/[/\\]/).some((step) => names.has(fold(step)));
    const seekers = this.sources.edges.filter(({ spelling }) => mentions(this.sources.nameOf(spelling).text));
    this.markReaders(new Set(seekers.map(({ from }) => from)));

    const unsettled = new Set<SearchFlags>();
    for (const [flags, variants] of foldersChanged ? this.searchPaths : []) {
      const folders = [...variants.values()].flatMap(({ searchPath }) => searchPath.folders);
      const named = [folders, flags.quote, flags.user, flags.embed].flat();
      if (named.some(({ path, layout }) => layout === 'recursive' || mentions(path))) unsettled.add(flags);
    }
    // A link may have made two folders one, or one two, so their order is worked out again.
    for (const flags of unsettled) this.searchPaths.delete(flags);
    this.units.forEach(({ source, search }, number) => {
      const probes = this.results[number]?.probes ?? [];
      const probed = foldersChanged ? probes.length > 0 : probes.some((probe) => names.has(probe));
      if (probed || unsettled.has(search) || mentions(source)) this.stale.add(number);
    });
  }

  private markReaders(sources: ReadonlySet<number>): void {
    if (sources.size === 0) return;
    const marked = new Uint8Array(this.sources.all.length);
    for (const number of sources) marked[number] = 1;
    for (const result of this.results)
      if (result?.files.some((number) => marked[number])) this.stale.add(result.unit);
  }

  private keep(result: UnitResult, consulted: readonly number[], sought: readonly string[]): void {
    const { files } = result;
    const fingerprint = fingerprintOf(result);
    if (fingerprint !== this.results[result.unit]?.fingerprint) this.unreported.push(result);
    const read = consulted.length > 0 ? numberList([...files, ...consulted], this.sources.all.length) : files;
    this.results[result.unit] = {
      unit: result.unit,
      files: read,
      probes: [...result.probes, ...sought],
      fingerprint,
    };
  }

  private searchPathOf({ search, compiler }: Unit, facts: CompilerFacts): NumberedSearchPath {
    const variants = getOrCreate(this.searchPaths, search, () => new Map<string, NumberedSearchPath>());
    const key = [
      compiler.family,
      facts.answered,
      facts.searchesIncluders,
      facts.isClang,
      facts.leadingFolders,
      facts.doubts.length,
      ...facts.folders.map(({ path }) => path),
    ].join('\n');
    return getOrCreate(variants, key, () => {
      const searchPath = orderSearchPath(search, compiler.family, facts, this.tree);
      return {
        number: this.searchPathList.push(searchPath) - 1,
        searchPath,
        embedPath: plainSearchPath(search.embed),
      };
    });
  }

  private defineMacros(unit: Unit, facts: CompilerFacts): void {
    const { macros } = this;
    const builtIn = (name: string): number[] => [macros.idOf(name), Value.BuiltIn];
    const predefined = getOrCreate(this.predefined, facts, () => [
      ...[...DYNAMIC_MACROS, ...facts.operators].flatMap(builtIn),
      ...facts.macros.flatMap((flag) => this.assignment(flag)),
    ]);
    const assign = (pairs: readonly number[], sign = 1): void => {
      for (let index = 0; index < pairs.length; index += 2) {
        const value = pairs[index + 1]!;
        macros.values[pairs[index]!] = value === Value.BuiltIn ? value : sign * value;
      }
    };
    macros.reset();
    // A flag that the compiler was not given may change what it said. What we only assume holds with any flag.
    assign(predefined, facts.answered && unit.doubts.length + facts.doubts.length > 0 ? -1 : 1);
    for (const flag of unit.macros) assign(this.assignment(flag));
  }

  /** Equal definitions get one number, so that a condition decided for one unit is decided for the next. */
  private assignment({ keyword, operand }: MacroFlag): readonly number[] {
    const { macros } = this;
    if (keyword === 'undef') return [macros.idOf(macroName(operand)), Value.Undefined];
    return getOrCreate(this.definitions, operand, () => [
      macros.idOf(macroName(operand)),
      macros.addDefinition(Buffer.from(operand)),
    ]);
  }
}
