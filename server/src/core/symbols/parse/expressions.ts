/** Expressions are not taken apart: each name in one is a use, unless it is a member's or a local's. */
import { Need } from '../summary';
import { Word } from '../text/keywords';
import type { Cursor } from './cursor';
import { unquoted } from './pragmas';

/** The rules that an expression can hold, and that themselves hold expressions. */
export interface Grammar {
  readonly cursor: Cursor;
  /** From `{`. */
  block(): void;
  /** From `struct`, `union` or `enum`. */
  taggedType(need: Need): void;
}

/** Their first argument is a word of the attribute's own, as in `format(printf, 1, 2)`. */
const HAS_OWN_WORDS = /^(?:format|mode|access|availability|enum_extensibility|no_sanitize|counted_by)$/;
const NAMES_A_SYMBOL = /^(?:alias|ifunc|weakref)$/;

/** Up to `;`, to a bracket that closes around it, or to one of the `enders`. */
export function expression(grammar: Grammar, enders: '' | ',' | ':' = ''): void {
  const { cursor } = grammar;
  for (let depth = 0, choices = 0; ;) {
    const word = cursor.word();
    const text = cursor.text();
    if (word === Word.Name) name(grammar, text);
    else if (word === Word.Struct || word === Word.Enum)
      grammar.taggedType(cursor.text(-2) === 'sizeof' && cursor.text(2) === ')' ? Need.Body : Need.Value);
    else if (word === Word.Attribute) attributes(grammar);
    else if (text === '' || text === ';') return depth > 0 ? cursor.fail() : undefined;
    else if (text === '{' && cursor.text(-1) === '(') grammar.block();
    else {
      if (text === '(' || text === '[' || text === '{') depth++;
      else if ((text === ')' || text === ']' || text === '}') && depth-- === 0) return;
      else if (depth === 0 && text === '?') choices++;
      else if (depth === 0 && text === enders && (text === ',' || choices-- === 0)) return;
      cursor.index++;
    }
  }
}

export function parenthesized(grammar: Grammar): void {
  grammar.cursor.expect('(');
  grammar.cursor.nested(false, () => expression(grammar));
  grammar.cursor.expect(')');
}

function name(grammar: Grammar, text: string): void {
  const { cursor } = grammar;
  const before = cursor.text(-1);
  const spot = cursor.next();
  if (before === '.' || before === '->') cursor.use(spot, 'member', Need.Value);
  else if (text !== '__builtin_offsetof' && text !== 'offsetof') cursor.use(spot, 'ordinary', Need.Value);
  else {
    if (text === 'offsetof') cursor.use(spot, 'ordinary', Need.Value);
    if (!cursor.take('(')) return;
    cursor.nested(false, () => {
      if (cursor.word() === Word.Struct) grammar.taggedType(Need.Body);
      expression(grammar, ',');
      if (cursor.take(',') && cursor.word() === Word.Name) cursor.use(cursor.next(), 'member', Need.Value);
      expression(grammar);
    });
    cursor.expect(')');
  }
}

/** Takes any attributes that stand here, and adds their names, without underscores, to `found`. */
export function attributes(grammar: Grammar, found?: Set<string>): void {
  const { cursor } = grammar;
  for (;;) {
    const isBracketed = cursor.text() === '[' && cursor.text(1) === '[';
    if (!isBracketed && cursor.word() !== Word.Attribute) return;
    const keyword = isBracketed ? '' : cursor.next().token.text;
    if (keyword === '_Alignas') parenthesized(grammar);
    else {
      const brackets = isBracketed ? '[[]]' : keyword === '__declspec' ? '()' : '(())';
      for (const opening of brackets.slice(0, brackets.length / 2)) cursor.expect(opening);
      while (cursor.text() !== brackets.at(-1)) attribute(grammar, found);
      for (const closing of brackets.slice(brackets.length / 2)) cursor.expect(closing);
    }
  }
}

function attribute(grammar: Grammar, found: Set<string> | undefined): void {
  const { cursor } = grammar;
  const { token } = cursor.next();
  if (token.kind !== 'name') return token.text === ',' || token.text === '::' ? undefined : cursor.fail();
  const word = token.text.replace(/^__|__$/g, '');
  found?.add(word);
  if (cursor.text() !== '(') return;
  if (HAS_OWN_WORDS.test(word) && cursor.word(1) === Word.Name) cursor.index++;
  cursor.index++;
  if (NAMES_A_SYMBOL.test(word) && cursor.text().startsWith('"')) {
    const { token: literal, origin } = cursor.next();
    for (const target of unquoted(literal)) cursor.use({ token: target, origin }, 'ordinary', Need.Possibly);
  }
  cursor.nested(false, () => expression(grammar));
  cursor.expect(')');
}

/** From `asm`. Only what stands in the operands' parentheses is C; the other names are the operands' own, or labels. */
export function assembly(grammar: Grammar): void {
  const { cursor } = grammar;
  do cursor.index++;
  while (cursor.word() > Word.Name);
  cursor.expect('(');
  for (let hasOperands = false; !cursor.take(')');) {
    hasOperands ||= cursor.text().startsWith(':');
    if (cursor.text() === '(') parenthesized(grammar);
    else if (cursor.word() !== Word.Name) cursor.next();
    // Among the strings, a name is a macro that we have not seen.
    else if (!hasOperands || cursor.text(1).startsWith('"') || cursor.text(1) === '(')
      cursor.use(cursor.next(), 'ordinary', Need.Value);
    else cursor.index++;
  }
}
