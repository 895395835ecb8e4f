import { getOrCreate } from '../collections';
import type { Folder } from '../files/nodes';
import { LIMITS } from '../limits';
import { HeaderName } from '../resolve/header-name';
import { type Found, NOT_SEARCHED, type Searcher } from '../resolve/searcher';
import { formatNumber } from '../text';
import { type Integer, truth } from './arithmetic';
import { Evaluator, type UnitState, Verdict } from './evaluator';
import { UnseenMacros, isDefined, type MacroTable, Value } from './macro-table';
import { endOfConditional, Op, OP_SIZE, type Program, Shortcut, Site, type Source } from './program';
import { type Execution, NO_FILE } from './report';
import { forcedKey } from './site-key';
import type { Sources } from './sources';
import { LimitError } from './tokens';
import type { Trace } from './trace';
import type { CompilerFacts, Unit } from './unit';

/** A file being read. */
interface Frame {
  readonly source: Source;
  /** The folder that it was found in, where its quoted includes are tried first. */
  readonly holder: Folder;
  /** Where on the search path it was found. */
  readonly index: number;
  readonly includer: Frame | undefined;
  readonly level: number;
}

export interface RunSetting {
  /** Different for every run, to mark files and edges with. */
  readonly stamp: number;
  readonly unit: Unit;
  readonly facts: CompilerFacts;
  readonly factsNumber: number;
  readonly searcher: Searcher;
  readonly embedSearcher: Searcher;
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
  exact = true;
  problem: string | undefined = undefined;

  private readonly evaluator: Evaluator;
  private readonly pushedMacros = new Map<number, number[]>();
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
    this.searcher = setting.searcher;
    this.evaluator = new Evaluator(macros, this);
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
        const site = new Site(forcedKey(name), 'include', `"${name}"`);
        const found =
          this.searcher.find(site.name, beside) ??
          (directory && this.searcher.findBeside(site.name, directory));
        this.aim(site, site.name, found, 'certain');
        this.follow(site, false);
      }
      const program = this.programOf(source, false);
      if (program) this.execute(program, false);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.exact = false;
      this.problem = `${this.frame.source.file.path}: ${error.message}`;
    }
  }

  probe(operator: string, spelling: string): Integer {
    const name = new HeaderName(spelling);
    this.probes.add(name.key);
    const keyword =
      operator === '__has_embed' ? 'embed' : operator === '__has_include_next' ? 'include_next' : 'include';
    const found = this.search(keyword, name);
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
        const isRead = macros.values[argument] === code[position + Shortcut.GuardDefinition];
        if (isRead && code[position + Shortcut.Searcher] === searcher && position >= doubtEnd)
          this.take(code[position + Shortcut.Edge]!);
        else this.include(program, position, position < doubtEnd);
        position += OP_SIZE;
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
      } else this.pragma(op, subject, position < doubtEnd);
    }
  }

  private test(op: Op, subject: number, program: Program): Verdict {
    if (op === Op.If) return this.evaluator.decide(program.expressions[subject]!);
    const holds = isDefined(this.macros.values[subject]!) === (op === Op.IfDefined);
    const doubtful = op !== Op.IfUnguarded && this.macros.isDoubtful(subject);
    return (holds ? Verdict.True : Verdict.False) | (doubtful ? Verdict.Doubtful : 0);
  }

  /** Any branch of an undecided conditional may be the real one, so all that any of them does is in doubt. */
  private suspect({ code, sites }: Program, start: number, end: number): void {
    this.exact = false;
    for (let position = start; position < end; position += OP_SIZE) {
      const op: Op = code[position]!;
      const count = op === Op.Set || op === Op.PopMacro ? code[position + 3]! : 0;
      for (let index = 0; index < count; index++) this.macros.castDoubt(code[position + 1]! + index);
      if (op !== Op.Include) continue;
      const site = sites[code[position + 1]!]!;
      this.take(this.edgeFor(site, site.name, undefined, 'skipped'));
      this.macros.unseen = UnseenMacros.All;
    }
  }

  private pragma(op: Op, name: number, inDoubt: boolean): void {
    const { values } = this.macros;
    if (op === Op.Once) this.frame.source.onceIn = this.stamp;
    else if (op === Op.PushMacro) getOrCreate(this.pushedMacros, name, () => []).push(values[name]!);
    else {
      values[name] = this.pushedMacros.get(name)?.pop() ?? values[name]!;
      if (inDoubt) this.macros.castDoubt(name);
    }
  }

  private include({ code, sites }: Program, position: number, inDoubt: boolean): void {
    const site = sites[code[position + 1]!]!;
    const { searcher } = this;
    const { holder, source } = this.frame;
    if (site.lastSearcher === searcher && site.lastHolder === holder && !inDoubt)
      return this.follow(site, false);

    const computed = site.computed && this.evaluator.computeName(site.computed);
    const name = computed?.spelling ? new HeaderName(computed.spelling) : site.name;
    const doubtful = inDoubt || computed?.doubtful === true;
    const found = name.form === 'computed' ? undefined : this.search(site.keyword, name);
    const edge = this.aim(site, name, found, doubtful ? 'doubtful' : 'certain');
    const dependsOnIncluders = name.form === 'quoted' && searcher.searchPath.quotedFirst === 'includers';
    const isRepeatable = site.keyword === 'include' && !dependsOnIncluders && !computed && !doubtful;
    site.lastSearcher = isRepeatable ? searcher : undefined;
    site.lastHolder = holder;
    const target = site.source;
    this.follow(site, doubtful);

    const program = isRepeatable && holder === source.folder ? target?.program : undefined;
    if (typeof program !== 'object' || program.guard < 0) return;
    code[position + Shortcut.Guard] = program.guard;
    code[position + Shortcut.GuardDefinition] = program.guardDefinition;
    code[position + Shortcut.Searcher] = searcher.number;
    code[position + Shortcut.Edge] = edge;
  }

  /** Points a site at what was found for it, and returns the edge. */
  private aim(site: Site, name: HeaderName, found: Found | undefined, execution: Execution): number {
    site.source = found && this.sources.of(found.file);
    site.holder = found?.holder;
    site.index = found?.index ?? NOT_SEARCHED;
    return (site.lastEdge = this.edgeFor(site, name, found, execution));
  }

  private search(keyword: Site['keyword'], name: HeaderName): Found | undefined {
    const { searcher, frame } = this;
    if (keyword === 'embed') return this.setting.embedSearcher.find(name, frame.holder);
    if (name.absolutePath !== undefined) return searcher.find(name, undefined);
    // In the source itself, `#include_next` is a plain include.
    if (keyword === 'include_next' && frame.index !== NOT_SEARCHED)
      return searcher.findFrom(name, frame.index + 1);
    if (name.form === 'quoted' && searcher.searchPath.quotedFirst === 'includers') {
      for (let open: Frame | undefined = frame; open; open = open.includer) {
        const found = searcher.findBeside(name, open.holder);
        if (found) return open === frame ? found : { ...found, method: 'search-path' };
      }
    }
    return searcher.find(name, frame.holder);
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
    const { keyword, source, lastEdge: edge } = site;
    this.take(edge);
    this.setting.trace?.execute(edge);
    if (!source) return this.missHeader();
    const isNew = this.open(source);
    if (keyword === 'embed' || source.onceIn === this.stamp) return;
    if (keyword === 'import') {
      source.onceIn = this.stamp;
      if (!isNew) return;
    }
    const program = this.programOf(source, true);
    if (!program) return;
    const guard = program.guard < 0 ? Value.NeverDefined : this.macros.values[program.guard]!;
    if (!isDefined(guard)) return this.enter(source, site, program, inDoubt);
    const owner = isNew && !inDoubt ? this.sources.guardOwners.get(guard) : undefined;
    if (owner && owner !== source) this.collisions.push(edge, owner.id);
  }

  private enter(source: Source, { holder, index }: Site, program: Program, inDoubt: boolean): void {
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
    this.frame = { source, holder: holder!, index, includer, level: includer.level + 1 };
    this.setting.trace?.enter();
    this.execute(program, inDoubt);
    this.setting.trace?.leave();
    this.frame = includer;
  }

  private programOf(source: Source, isIncluded: boolean): Program | undefined {
    const program = this.sources.programOf(source, this.setting.unit.rawStrings, isIncluded);
    if (typeof program !== 'string') return program;
    this.problem ??= `${source.file.path}: ${program}`;
    this.missHeader();
    return undefined;
  }

  /** A header that we cannot read may have defined anything. */
  private missHeader(): void {
    this.exact = false;
    this.macros.unseen = UnseenMacros.All;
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
