/** The part of a declaration before its names: `static const struct item`. */
import type { Member } from '../summary';
import { startsDeclaration, Word } from '../text/keywords';
import type { Cursor } from './cursor';
import { isDecoration } from './declarators';
import { attributes, type Grammar, parenthesized } from './expressions';
import type { Spot } from './stream';

/** Where a declaration stands. */
export type Scope = 'file' | 'block' | 'member' | 'parameter';

export class Specifiers {
  /** Its storage classes and attributes. Every spelling of `inline` is that word. */
  readonly words = new Set<string>();
  /** The typedef name or the tag that it is built on, unless it gives the body itself. */
  base: { readonly spot: Spot; readonly kind: 'typedef' | 'struct' | 'enum' } | undefined = undefined;
  readonly leads: number[] = [];
  /** Of a struct with no tag. */
  members: readonly Member[] = [];
  hasType = false;
}

export function specifiers(grammar: Grammar, scope: Scope, tagged: (into: Specifiers) => void): Specifiers {
  const { cursor } = grammar;
  const found = new Specifiers();
  for (;;) {
    attributes(grammar, found.words);
    const [word, text] = [cursor.word(), cursor.text()];
    if (word === Word.Typeof || (text === '_Atomic' && cursor.text(1) === '(')) typeOf(grammar, found);
    else if (word === Word.Struct || word === Word.Enum) tagged(found);
    else if (startsDeclaration(word)) {
      if (word === Word.Storage) found.words.add(text.includes('inline') ? 'inline' : text);
      cursor.index++;
      if (word !== Word.Type) continue;
    } else if (word === Word.Name && !found.hasType && isTypeName(cursor, scope, found)) {
      found.base = { spot: cursor.next(), kind: 'typedef' };
      found.leads.push(cursor.notes.keyOf(text));
    } else if (found.hasType && isDecoration(cursor)) {
      // Of `API result_t get()`, either word may be the type.
      found.leads.push(cursor.notes.keyOf(text));
      cursor.guess(cursor.next());
    } else return found;
    found.hasType = true;
  }
}

function typeOf(grammar: Grammar, { leads }: Specifiers): void {
  const { cursor } = grammar;
  cursor.index++;
  for (let ahead = cursor.afterParentheses(0) - 1; ahead > 0 && cursor.functions === 0; ahead--)
    if (cursor.word(ahead) === Word.Name)
      leads.push(
        cursor.notes.keyOf(cursor.text(ahead), /^(?:struct|union|enum)$/.test(cursor.text(ahead - 1))),
      );
  parenthesized(grammar);
}

/** We do not know which names are typedefs. The first is one, unless old C has left out an `int` before it. */
function isTypeName(cursor: Cursor, scope: Scope, { words }: Specifiers): boolean {
  const next = cursor.text(1);
  if (scope === 'parameter') return true;
  if (next !== '(') return !/^[;=,[]$/.test(next) || cursor.text(2) === '[';
  const after = cursor.afterParentheses(1);
  return (
    cursor.text(2) === '*' ||
    /^[([]$/.test(cursor.text(after)) ||
    (words.size > 0 && after === 4 && cursor.text(4) !== '{')
  );
}
