/** Turns a file's directives into operations. */
import type { HeaderName } from '../resolve/header-name';
import { usualGuard, wholeFileGuard } from '../scan/guard';
import { continuesConditional, isInclude, macroName, opensConditional } from '../scan/keywords';
import { Field } from '../scan/layout';
import type { DirectiveTable } from '../scan/lexer';
import { includeSpelling } from '../scan/scanner';
import { type Code, Op, OP_SIZE, Opening } from './code';
import { directiveTextOf } from './directive-text';
import { Expression } from './evaluator';
import { type MacroTable, Value } from './macro-table';
import { parsePragma } from './pragmas';
import { siteKeys } from './site-key';
import { type Program, Site } from './source';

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

export function compile(
  table: DirectiveTable,
  code: Code,
  macros: MacroTable,
  nameOf: (spelling: string) => HeaderName,
): Program {
  const { expressions, sites, pragmas } = code;
  const start = code.emit(Op.Opening, -1, 0, -1);
  const open: OpenConditional[] = [];
  const keyOf = siteKeys();
  const { bytes, starts } = directiveTextOf(table);
  const guard = wholeFileGuard(table);
  let guardId = -1;
  let guardDefinition = -1;
  let run = -1;
  // A guard as a reader sees it need not wrap the whole file.
  let openingGuard = guard ?? usualGuard(table);

  const landHere = (at: number): void => void (at >= 0 && (code.ops[at + 2] = code.length));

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
      return code.emit(Op.IfUnguarded, id);
    }
    if (keyword === 'else') return -1;
    if (keyword === 'if' || keyword === 'elif')
      return code.emit(Op.If, expressions.push(new Expression(table.operand(index))) - 1);
    return code.emit(keyword.endsWith('ndef') ? Op.IfUndefined : Op.IfDefined, macroAt(index));
  }

  /** New names and definitions are numbered in order, so a block of them needs only its first numbers. */
  function emitSet(name: number, value: number): void {
    const { ops } = code;
    const continues =
      run >= 0 && name === ops[run + 1]! + ops[run + 3]! && value === ops[run + 2]! + ops[run + 3]!;
    if (continues) ops[run + 3]!++;
    else run = code.emit(Op.Set, name, value);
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
      code.emit(Op.Include, sites.push(new Site(keyOf(name.spelling), keyword, name)) - 1);
      code.emit(Op.Shortcut);
      code.emit(Op.Shortcut);
    } else if (opensConditional(keyword)) open.push({ test: emitTest(index), jumps: [] });
    else if (continuesConditional(keyword) && innermost) {
      innermost.jumps.push(code.emit(Op.Jump));
      landHere(innermost.test);
      innermost.test = emitTest(index);
    } else if (keyword === 'endif' && innermost) close(open.pop()!);
    else if (keyword === 'pragma') {
      const pragma = parsePragma(table.operand(index));
      if (pragma) code.emit(pragma.kind === 'once' ? Op.Once : Op.Pragma, pragmas.push(pragma) - 1);
    }
  }
  open.forEach(close);
  code.ops[start + Opening.Guard] = guardId;
  code.ops[start + Opening.End] = code.length;
  return { start, end: code.length, guard: guardId, guardDefinition, text: bytes };
}

/** Whether a directive stands before the include at which cl takes up a precompiled header. */
export function skipsText({ ops, sites }: Code, { start, end }: Program, through: HeaderName): boolean {
  const first = start + OP_SIZE;
  return first === end || ops[first] !== Op.Include || sites[ops[first + 1]!]!.name.key !== through.key;
}
