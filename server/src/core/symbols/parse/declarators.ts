/** The part of a declaration that holds the name: `*table[4]`, `(*handler)(int code)`. */
import { Word } from '../text/keywords';
import type { Cursor } from './cursor';
import { attributes, expression, type Grammar } from './expressions';
import type { Spot } from './stream';

export type Derivation = 'pointer' | 'array' | 'function';

export interface Declarator<Parameter> {
  name: Spot | undefined;
  /** From the name outward: in `*f()`, a function and then a pointer. */
  readonly derivations: Derivation[];
  /** Of the function that is nearest to the name. */
  parameters: readonly Parameter[] | undefined;
}

export interface Parts<Parameter> {
  /** The name may be left out, as in a prototype. */
  readonly mayBeAbstract: boolean;
  readonly attributes: Set<string>;
  /** From `(`, and past its `)`. */
  parameters(): readonly Parameter[];
}

export function declarator<Parameter>(grammar: Grammar, parts: Parts<Parameter>): Declarator<Parameter> {
  const { cursor } = grammar;
  let pointers = 0;
  for (;;) {
    attributes(grammar, parts.attributes);
    if (cursor.take('*') || cursor.take('^')) pointers++;
    else if (cursor.word() === Word.Qualifier || cursor.word() === Word.Storage) cursor.index++;
    else if (isDecoration(cursor)) cursor.guess(cursor.next());
    else break;
  }
  let result: Declarator<Parameter> = { name: undefined, derivations: [], parameters: undefined };
  if (cursor.word() === Word.Name) result.name = cursor.next();
  else if (cursor.text() === '(' && (!parts.mayBeAbstract || groups(cursor))) {
    cursor.index++;
    result = cursor.nested(false, () => declarator(grammar, parts));
    cursor.expect(')');
  } else if (!parts.mayBeAbstract) cursor.fail();
  for (;;) {
    if (cursor.text() === '(') {
      // No function returns one, so `API(open)(void)` is a macro that we have not seen.
      if (result.derivations.at(-1) === 'function') cursor.fail();
      const parameters = parts.parameters();
      result.parameters ??= parameters;
      result.derivations.push('function');
    } else if (cursor.text(1) !== '[' && cursor.take('[')) {
      cursor.nested(false, () => expression(grammar));
      cursor.expect(']');
      result.derivations.push('array');
    } else break;
  }
  if (pointers > 0) result.derivations.push('pointer');
  return result;
}

/** A word before the name or its `*`, such as `WINAPI`: a macro that we have not seen, or a compiler's keyword. */
export function isDecoration(cursor: Cursor): boolean {
  const next = cursor.word(1);
  return (
    cursor.word() === Word.Name && (cursor.text(1) === '*' || (next >= Word.Name && next <= Word.Typeof))
  );
}

/** Where the name is optional, `(` may also open the parameters of a function that has none. */
function groups(cursor: Cursor): boolean {
  const isNameAlone = cursor.word(1) === Word.Name && cursor.text(2) === ')';
  const isFollowed = /^[([]$/.test(cursor.text(cursor.afterParentheses(0)));
  return /^[*^]$/.test(cursor.text(1)) || isFollowed || isNameAlone;
}
