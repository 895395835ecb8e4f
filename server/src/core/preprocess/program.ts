import { fitted, NONE } from '../collections';
import { HeaderName } from '../resolve/header-name';
import type { Searcher } from '../resolve/searcher';
import type { File, Folder } from '../files/nodes';
import { wholeFileGuard } from '../scan/guard';
import {
  continuesConditional,
  type IncludeKeyword,
  isInclude,
  macroName,
  opensConditional,
} from '../scan/keywords';
import { Field } from '../scan/layout';
import type { DirectiveTable } from '../scan/lexer';
import { includeSpelling } from '../scan/scanner';
import { directiveTextOf } from './directive-text';
import { Expression } from './evaluator';
import { type MacroTable, Value } from './macro-table';
import { parsePragma, type Pragma } from './pragmas';
import type { Quirk } from './quirks';
import { siteKeys } from './site-key';

/** An operation is four integers: one of these, a subject, an argument and a count. */
export const enum Op {
  /** `#define` and `#undef`. Gives `count` names, from the subject up, the values from the argument up. */
  Set,
  /** For these four, the argument is where to go on when the test fails. */
  IfDefined,
  IfUndefined,
  /** The opening test of a guard, which is never in doubt: nothing else defines that name. */
  IfUnguarded,
  /** Subject: an index into the expressions. */
  If,
  /** Ends a branch that ran. The argument is the end of its conditional. */
  Jump,
  /** Subject: an index into the sites. */
  Include,
  Shortcut,
  Once,
  /** Subject: an index into the pragmas. */
  Pragma,
}

export const OP_SIZE = 4;

/**
 * Most includes name a guarded file, as they did for the last unit. An Include and the two Shortcuts after it hold,
 * at these offsets, what it takes to skip or enter that file, since each object on the way is a cache miss.
 */
export const enum Shortcut {
  Guard = 2,
  GuardDefinition = 3,
  /** The number of the Searcher with which the target was found. */
  Searcher = 5,
  Edge = 6,
  /** The target's id, and where on the search path it is. */
  Source = 7,
  Index = 9,
  Size = 12,
}

/** A file as the preprocessor knows it. */
export class Source {
  /** With raw strings, and without where that can differ. A string says why the file cannot be read. */
  program: Program | string | undefined = undefined;
  strictProgram: Program | undefined = undefined;
  /** The programs end at the last include, which is all that matters of a file that is only ever a source. */
  isCutShort = false;
  quirks: readonly Quirk[] = NONE;
  /** The code page of the unit that first read it, and whether that mattered. */
  charset: string | undefined = undefined;
  isLegacy = false;
  /** By site key, the last of the edges that leave it. */
  readonly lastEdges = new Map<string, number>();
  /** The last run that opened it, and the last in which it is not to be read again. */
  openedIn = 0;
  onceIn = 0;

  constructor(
    readonly id: number,
    readonly file: File,
    readonly folder = file.folder,
  ) {}

  /** Every unit reads it alike. */
  get isPlain(): boolean {
    return this.quirks.length === 0 && !this.isLegacy && !this.strictProgram;
  }
}

/** An include directive of a program. */
export class Site {
  readonly computed: Expression | undefined;
  /** The last plain lookup, which holds while the search path and the including folder stay the same. */
  lastSearcher: Searcher | undefined = undefined;
  lastHolder: Folder | undefined = undefined;
  lastEdge = -1;
  /** Its target, copied here, since each further object on the way is a cache miss. */
  source: Source | undefined = undefined;
  holder: Folder | undefined = undefined;
  index = 0;

  constructor(
    readonly key: string,
    readonly keyword: IncludeKeyword,
    readonly name: HeaderName,
  ) {
    this.computed = name.form === 'computed' ? new Expression(name.spelling) : undefined;
  }
}

/** The directives of a file as a flat list of operations, made once and run by every unit. */
export interface Program {
  readonly code: Int32Array;
  readonly expressions: readonly Expression[];
  readonly sites: readonly Site[];
  readonly pragmas: readonly Pragma[];
  /** The id of the macro that guards the whole file, or -1; and the definition that the file gives it. */
  readonly guard: number;
  readonly guardDefinition: number;
  /** The bytes of its `DirectiveText`. */
  readonly text: Buffer;
}

interface OpenConditional {
  /** The test that has no place to go yet when it fails; -1 after `#else`. */
  test: number;
  readonly jumps: number[];
}

/** Whether compiling the directives would give the program again. */
export function isProgramOf(program: Program, table: DirectiveTable): boolean {
  const isGuarded = wholeFileGuard(table) !== undefined;
  return isGuarded === program.guard >= 0 && directiveTextOf(table).bytes.equals(program.text);
}

/** `apparentGuard` is the guard as a reader sees it, which need not wrap the whole file. */
export function compile(table: DirectiveTable, macros: MacroTable, nameOf: (spelling: string) => HeaderName, apparentGuard?: string): Program {
  const code: number[] = [];
  const expressions: Expression[] = [];
  const sites: Site[] = [];
  const pragmas: Pragma[] = [];
  const open: OpenConditional[] = [];
  const keyOf = siteKeys();
  const { bytes, starts } = directiveTextOf(table);
  const guard = wholeFileGuard(table);
  let guardId = -1;
  let guardDefinition = -1;
  let run = -1;
  let openingGuard = guard ?? apparentGuard;

  const emit = (op: Op, subject = 0, argument = 0): number => code.push(op, subject, argument, 1) - OP_SIZE;
  const landHere = (at: number): void => void (at >= 0 && (code[at + 2] = code.length));

  function macroAt(index: number): number {
    const { memory, origin } = table;
    const end = table.get(index, Field.NameEnd);
    return end > 0
      ? macros.idAt(memory, origin + table.get(index, Field.OperandStart), origin + end)
      : macros.idOf(macroName(table.operand(index)));
  }

  function emitTest(index: number): number {
    const keyword = table.keyword(index);
    if (openingGuard !== undefined) {
      const id = macros.idOf(openingGuard);
      openingGuard = undefined;
      if (guard !== undefined) guardId = id;
      return emit(Op.IfUnguarded, id);
    }
    if (keyword === 'else') return -1;
    if (keyword === 'if' || keyword === 'elif')
      return emit(Op.If, expressions.push(new Expression(table.operand(index))) - 1);
    return emit(keyword.endsWith('ndef') ? Op.IfUndefined : Op.IfDefined, macroAt(index));
  }

  /** New names and definitions are numbered in order, so a block of them needs only its first numbers. */
  function emitSet(name: number, value: number): void {
    const continues =
      run >= 0 && name === code[run + 1]! + code[run + 3]! && value === code[run + 2]! + code[run + 3]!;
    if (continues) code[run + 3]!++;
    else run = emit(Op.Set, name, value);
  }

  function close({ test, jumps }: OpenConditional): void {
    landHere(test);
    jumps.forEach(landHere);
  }

  for (let index = 0; index < table.count; index++) {
    const keyword = table.keyword(index);
    const innermost = open.at(-1);
    if (keyword !== 'define' && keyword !== 'undef') run = -1;
    if (keyword === 'define' || keyword === 'undef') {
      const name = macroAt(index);
      const value =
        keyword === 'define'
          ? macros.addDefinition(bytes, starts[index]! + 1, starts[index + 1])
          : Value.Undefined;
      if (name === guardId && guardDefinition < 0) guardDefinition = value;
      emitSet(name, value);
    } else if (isInclude(keyword)) {
      const spelling = includeSpelling(table.headerName(index));
      if (!spelling) continue;
      const name = nameOf(spelling);
      emit(Op.Include, sites.push(new Site(keyOf(name.spelling), keyword, name)) - 1);
      emit(Op.Shortcut);
      emit(Op.Shortcut);
    } else if (opensConditional(keyword)) open.push({ test: emitTest(index), jumps: [] });
    else if (continuesConditional(keyword) && innermost) {
      innermost.jumps.push(emit(Op.Jump));
      landHere(innermost.test);
      innermost.test = emitTest(index);
    } else if (keyword === 'endif' && innermost) close(open.pop()!);
    else if (keyword === 'pragma') {
      const pragma = parsePragma(table.operand(index));
      if (pragma) emit(pragma.kind === 'once' ? Op.Once : Op.Pragma, pragmas.push(pragma) - 1);
    }
  }
  open.forEach(close);
  return {
    code: new Int32Array(code),
    expressions: fitted(expressions),
    sites: fitted(sites),
    pragmas: fitted(pragmas),
    guard: guardId,
    guardDefinition,
    text: bytes,
  };
}

/** Where the conditional of the test at `position` ends, after all its branches. */
export function endOfConditional({ code }: Program, position: number): number {
  const next = code[position + 2]!;
  return code[next - OP_SIZE] === Op.Jump ? code[next - OP_SIZE + 2]! : next;
}

/** Whether a directive stands before the include at which cl takes up a precompiled header. */
export function skipsText({ code, sites }: Program, through: string | undefined): boolean {
  const isFirst = code[0] === Op.Include && sites[0]!.name.key === new HeaderName(`"${through}"`).key;
  return through !== undefined && !isFirst;
}
