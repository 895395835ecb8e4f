import type { Folder } from '../files/nodes';
import { LIMITS } from '../limits';
import type { HeaderName } from '../resolve/header-name';
import { type Found, NOT_SEARCHED, type Searcher } from '../resolve/searcher';
import { formatNumber } from '../text';
import { type Integer, truth } from './arithmetic';
import { doubts } from './doubts';
import { Evaluator, type UnitState, Verdict } from './evaluator';
import type { Frame, HeaderSearch } from './header-search';
import { Ledger } from './ledger';
import { isDefined, type MacroTable, Value } from './macro-table';
import { PragmaState } from './pragmas';
import {
  endOfConditional,
  Op,
  OP_SIZE,
  type Program,
  Shortcut,
  Site,
  skipsText,
  type Source,
} from './program';
import { type Execution, NO_FILE } from './report';
import { forcedKey } from './site-key';
import type { Sources } from './sources';
import { Suspicion } from './suspicion';
import { LimitError } from './tokens';
import type { Trace } from './trace';
import type { CompilerFacts, Unit } from './unit';
import { Unseen } from './unseen-macros';

export interface RunSetting {
  /** Different for every run, to mark files and edges with. */
  readonly stamp: number;
  readonly unit: Unit;
  readonly facts: CompilerFacts;
  readonly factsNumber: number;
  readonly search: HeaderSearch;
  readonly trace: Trace | undefined;
}

/** One run of one unit: executes directives, and notes the files and edges that it meets. */
export class Interpreter implements UnitState {
  readonly files: number[] = [];
  readonly edges: number[] = [];
  readonly collisions: number[] = [];
  readonly probes = new Set<string>();
  readonly questions = new Set<string>();
  readonly facts: CompilerFacts;
  readonly factsNumber: number;
  readonly ledger: Ledger;
  readonly suspicion: Suspicion;
  problem: string | undefined = undefined;

  private readonly evaluator: Evaluator;
  private readonly pragmas: PragmaState;
  private readonly stamp: number;
  private readonly searcher: Searcher;
  private frame!: Frame;
  private operations = 0;

  constructor(
    private readonly macros: MacroTable,
    private readonly sources: Sources,
    private readonly setting: RunSetting,
  ) {
    this.facts = setting.facts;
    this.factsNumber = setting.factsNumber;
    this.stamp = setting.stamp;
    this.searcher = setting.search.searcher;
    this.evaluator = new Evaluator(macros, this);
    this.ledger = Ledger.open(macros, setting.unit, setting.facts);
    this.pragmas = new PragmaState(macros, this.ledger, setting.facts.isClang);
    this.suspicion = new Suspicion(macros, setting.search, sources, setting.unit);
  }

  get includeLevel(): number {
    return this.frame.level;
  }

  /** `directory` is the compiler's working folder. */
  run(source: Source, holder: Folder, directory: Folder | undefined): void {
    this.frame = { source, holder, index: NOT_SEARCHED, includer: undefined, level: 0 };
    this.open(source);
    try {
      // gcc tries a forced name in its working folder; the others treat it as the source's first line.
      const beside = this.setting.unit.compiler.family === 'gcc' ? directory : holder;
      for (const name of this.setting.unit.forced) {
        const site = new Site(forcedKey(name), 'include', this.sources.nameOf(`"${name}"`));
        const found =
          this.searcher.find(site.name, beside) ??
          (directory && this.searcher.findBeside(site.name, directory));
        this.aim(site, site.name, found, 'certain');
        this.follow(site, false);
      }
      const program = this.programOf(source, false);
      if (program && skipsText(program, this.setting.unit.precompiledThrough))
        this.ledger.add(
          doubts.unfollowed('What stands before the precompiled header', source.file.name),
          Unseen.All,
        );
      if (program) this.execute(program, false);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.ledger.add(doubts.unreadable(this.frame.source.file.name, error.message), Unseen.All);
      this.problem = `${this.frame.source.file.path}: ${error.message}`;
    }
  }

  probe(operator: string, spelling: string): Integer {
    const name = this.sources.nameOf(spelling);
    this.probes.add(name.key);
    const keyword =
      operator === '__has_embed' ? 'embed' : operator === '__has_include_next' ? 'include_next' : 'include';
    const found = this.setting.search.find(this.frame, keyword, name);
    return truth(found !== undefined, !found && !this.searcher.searchPath.complete);
  }

  ask(question: string): void {
    this.questions.add(question);
  }

  /** The hot loop. Operations before `doubtEnd` run on a guess. */
  private execute(program: Program, inDoubt: boolean): void {
    const { code } = program;
    const { macros } = this;
    // A file that was found through a link looks for its quoted includes elsewhere than the shortcuts did.
    // And a trace must see the includes that they pass over.
    const searcher =
      this.frame.holder === this.frame.source.folder && !this.setting.trace ? this.searcher.number : -1;
    let doubtEnd = inDoubt ? code.length : 0;
    let suspectEnd = 0;
    for (let position = 0; position < code.length; position += OP_SIZE) {
      const op: Op = code[position]!;
      const subject = code[position + 1]!;
      const argument = code[position + 2]!;
      if (op === Op.Set) {
        const { values } = macros;
        const sign = position < doubtEnd ? -1 : 1;
        for (let index = code[position + 3]! - 1; index >= 0; index--)
          values[subject + index] = sign * (argument + index);
      } else if (op === Op.Include) {
        const isAsBefore = code[position + Shortcut.Searcher] === searcher && position >= doubtEnd;
        const guard = macros.values[argument];
        if (isAsBefore && guard === code[position + Shortcut.GuardDefinition])
          this.take(code[position + Shortcut.Edge]!);
        else if (!isAsBefore || guard !== Value.NeverDefined || !this.enterAsBefore(code, position))
          this.include(program, position, position < doubtEnd);
        position += Shortcut.Size - OP_SIZE;
      } else if (op === Op.Jump) {
        position = argument - OP_SIZE;
      } else if (op <= Op.If) {
        const verdict = this.test(op, subject, program);
        if (verdict & Verdict.Doubtful && position >= suspectEnd) {
          suspectEnd = endOfConditional(program, position);
          doubtEnd = Math.max(doubtEnd, suspectEnd);
          this.suspect(program, position, suspectEnd);
        }
        if (!(verdict & Verdict.True)) position = argument - OP_SIZE;
      } else if (op === Op.Once) this.frame.source.onceIn = this.stamp;
      else this.pragmas.execute(program.pragmas[subject]!, this.frame.source.file.name, position < doubtEnd);
    }
  }

  private test(op: Op, subject: number, program: Program): Verdict {
    if (op === Op.If) return this.evaluator.decide(program.expressions[subject]!);
    const holds = isDefined(this.macros.values[subject]!) === (op === Op.IfDefined);
    const doubtful = op !== Op.IfUnguarded && this.macros.isDoubtful(subject);
    return (holds ? Verdict.True : Verdict.False) | (doubtful ? Verdict.Doubtful : 0);
  }

  /** Any branch of an undecided conditional may be the real one, so all that any of them does is in doubt. */
  private suspect(program: Program, start: number, end: number): void {
    const { code, sites, guard } = program;
    this.suspicion.cast(this.frame, program, start, end);
    for (let position = start; position < end; position += OP_SIZE) {
      const site = code[position] === Op.Include ? sites[code[position + 1]!] : undefined;
      if (site) this.take(this.edgeFor(site, site.name, undefined, 'skipped'));
      if (site || (code[position] === Op.Once && guard < 0))
        this.ledger.undecided(this.frame.source.file.name);
    }
  }

  /** Returns false if the shortcut does not hold after all. */
  private enterAsBefore(code: Int32Array, position: number): boolean {
    const source = this.sources.all[code[position + Shortcut.Source]!]!;
    const { program } = source;
    const isSame = typeof program === 'object' && program.guardDefinition === code[position + Shortcut.GuardDefinition];
    if (!isSame || !source.isPlain || source.onceIn === this.stamp) return false;
    this.take(code[position + Shortcut.Edge]!);
    this.open(source);
    this.enter(source, source.folder, code[position + Shortcut.Index]!, program, false);
    return true;
  }

  private include({ code, sites }: Program, position: number, inDoubt: boolean): void {
    const site = sites[code[position + 1]!]!;
    const { searcher } = this;
    const { holder, source } = this.frame;
    if (site.lastSearcher === searcher && site.lastHolder === holder && !inDoubt)
      return this.follow(site, false);

    const computed = site.computed && this.evaluator.computeName(site.computed);
    const name = computed?.spelling ? this.sources.nameOf(computed.spelling) : site.name;
    const doubtful = inDoubt || computed?.doubtful === true;
    if (computed?.doubtful) this.ledger.add(doubts.undecided(source.file.name), Unseen.All);
    const found = this.setting.search.find(this.frame, site.keyword, name);
    const edge = this.aim(site, name, found, doubtful ? 'doubtful' : 'certain');
    const dependsOnIncluders = name.form === 'quoted' && searcher.searchPath.quotedFirst === 'includers';
    const isRepeatable = site.keyword === 'include' && !dependsOnIncluders && !computed && !doubtful;
    site.lastSearcher = isRepeatable ? searcher : undefined;
    site.lastHolder = holder;
    this.follow(site, doubtful);

    if (!isRepeatable || holder !== source.folder || !found || found.holder !== found.file.folder) return;
    const { id, program } = this.sources.of(found.file);
    if (typeof program !== 'object' || program.guard < 0) return;
    code[position + Shortcut.Guard] = program.guard;
    code[position + Shortcut.GuardDefinition] = program.guardDefinition;
    code[position + Shortcut.Searcher] = searcher.number;
    code[position + Shortcut.Edge] = edge;
    code[position + Shortcut.Source] = id;
    code[position + Shortcut.Index] = found.index;
  }

  /** Points a site at what was found for it, and returns the edge. */
  private aim(site: Site, name: HeaderName, found: Found | undefined, execution: Execution): number {
    site.source = found && this.sources.of(found.file);
    site.holder = found?.holder;
    site.index = found?.index ?? NOT_SEARCHED;
    return (site.lastEdge = this.edgeFor(site, name, found, execution));
  }

  private edgeFor(site: Site, name: HeaderName, found: Found | undefined, execution: Execution): number {
    return this.sources.edgeNumber({
      from: this.frame.source.id,
      siteKey: site.key,
      execution,
      spelling: name.spelling,
      to: found ? this.sources.of(found.file).id : NO_FILE,
      root: found?.root.path ?? '',
      method: found?.method ?? 'search-path',
      certainlyMissing:
        !found && execution === 'certain' && name.form !== 'computed' && this.searcher.searchPath.complete,
      embeds: site.keyword === 'embed',
    });
  }

  private follow(site: Site, inDoubt: boolean): void {
    const { keyword, source, holder, index, lastEdge: edge } = site;
    this.take(edge);
    this.setting.trace?.execute(edge);
    if (!source) return this.ledger.missed(this.sources.nameOf(this.sources.edges[edge]!.spelling));
    const isNew = this.open(source);
    if (keyword === 'embed' || source.onceIn === this.stamp) return;
    if (keyword === 'import') {
      source.onceIn = this.stamp;
      if (!isNew) return;
    }
    const program = this.programOf(source, true);
    if (!program) return;
    const guard = program.guard < 0 ? Value.NeverDefined : this.macros.values[program.guard]!;
    if (guard < 0) this.ledger.undecided(source.file.name);
    if (!isDefined(guard)) return this.enter(source, holder!, index, program, inDoubt);
    // It was read on a guess. If that was wrong, it is read here, where its conditions may go another way.
    if (guard < 0 && !inDoubt) return this.enter(source, holder!, index, program, false, true);
    const owner = isNew && !inDoubt ? this.sources.guardOwners.get(guard) : undefined;
    if (owner && owner !== source) this.collisions.push(edge, owner.id);
  }

  private enter(
    source: Source,
    holder: Folder,
    index: number,
    program: Program,
    inDoubt: boolean,
    onlySuspects = false,
  ): void {
    const includer = this.frame;
    if (includer.level >= LIMITS.includeDepth) {
      throw new LimitError(
        `includes are nested deeper than the limit of ${formatNumber(LIMITS.includeDepth)}`,
      );
    }
    if ((this.operations += program.code.length / OP_SIZE + 10) > LIMITS.unitDirectives) {
      throw new LimitError(
        `the unit reads more than the limit of ${formatNumber(LIMITS.unitDirectives)} directives`,
      );
    }
    this.frame = { source, holder, index, includer, level: includer.level + 1 };
    if (onlySuspects) this.suspect(program, 0, program.code.length);
    else {
      this.setting.trace?.enter();
      this.execute(program, inDoubt);
      this.setting.trace?.leave();
    }
    this.frame = includer;
  }

  private programOf(source: Source, isIncluded: boolean): Program | undefined {
    const { unit, facts } = this.setting;
    const program = this.sources.programOf(source, unit, isIncluded);
    if (!source.isPlain) this.ledger.addQuirks(source, unit, facts);
    if (typeof program !== 'string') return program;
    this.problem ??= `${source.file.path}: ${program}`;
    this.ledger.add(doubts.unreadable(source.file.name, program), Unseen.All);
    return undefined;
  }

  private open(source: Source): boolean {
    if (source.openedIn === this.stamp) return false;
    source.openedIn = this.stamp;
    this.files.push(source.id);
    return true;
  }

  private take(edge: number): void {
    if (this.sources.edgeTakenIn[edge] === this.stamp) return;
    this.sources.edgeTakenIn[edge] = this.stamp;
    this.edges.push(edge);
  }
}
