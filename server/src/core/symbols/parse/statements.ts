/** Function bodies, as far as their scopes go. */
import { Need } from '../summary';
import { startsDeclaration, Word } from '../text/keywords';
import type { Cursor } from './cursor';
import { Declarations } from './declarations';
import { assembly, expression, type Grammar, parenthesized } from './expressions';

export class Parser implements Grammar {
  private readonly declarations: Declarations;

  constructor(readonly cursor: Cursor) {
    this.declarations = new Declarations(this);
  }

  file(): void {
    this.cursor.items('', () => this.declarations.parse('file'), true);
  }

  block(): void {
    const { cursor } = this;
    cursor.expect('{');
    cursor.functions++;
    cursor.nested(true, () => cursor.items('}', () => this.statement()));
    cursor.functions--;
    cursor.expect('}');
  }

  taggedType(need: Need): void {
    this.declarations.taggedType(need);
  }

  /** The statement under an `if`, a loop or a label comes as the next one. Only `for` has a scope that must hold it. */
  private statement(): void {
    const { cursor } = this;
    if (cursor.text() === '{') return this.block();
    if (cursor.word() === Word.Statement) return this.afterKeyword(cursor.next().token.text);
    if (cursor.word() === Word.Name && cursor.text(1) === ':') return void (cursor.index += 2);
    if (this.isDeclaration()) return this.declarations.parse('block');
    if (cursor.word() === Word.Asm) assembly(this);
    else if (this.isUnseenLoop()) {
      cursor.use(cursor.next(), 'ordinary', Need.Value);
      return parenthesized(this);
    } else expression(this);
    cursor.expect(';');
  }

  private afterKeyword(keyword: string): void {
    const { cursor } = this;
    if (keyword === 'for') cursor.nested(true, () => this.forLoop());
    else if (/^(?:if|while|switch)$/.test(keyword)) parenthesized(this);
    else if (keyword === 'case' || keyword === 'default') {
      expression(this, ':');
      cursor.expect(':');
    } else if (keyword !== 'do' && keyword !== 'else') {
      if (keyword === 'goto' || keyword === '__label__')
        while (cursor.word() === Word.Name || cursor.text() === ',') cursor.index++;
      expression(this);
      cursor.expect(';');
    }
  }

  private forLoop(): void {
    const { cursor } = this;
    cursor.expect('(');
    this.statement();
    expression(this);
    cursor.expect(';');
    expression(this);
    cursor.expect(')');
    // The loop's own names last to the end of its body, which may be an `if` with its `else`.
    for (let isOver = false; !isOver && !/^\}?$/.test(cursor.text());) {
      const opening = cursor.text();
      this.statement();
      isOver = !/^(?:if|else|while|switch|do)$/.test(opening) && cursor.text() !== 'else';
    }
  }

  private isDeclaration(): boolean {
    const { cursor } = this;
    let ahead = 0;
    while (cursor.text(ahead) === '__extension__') ahead++;
    const word = cursor.word(ahead);
    if (word !== Word.Name)
      return (
        startsDeclaration(word) || word === Word.Assert || (cursor.text(1) === '[' && cursor.text() === '[')
      );
    const first = ++ahead;
    while (cursor.text(ahead) === '*' || cursor.word(ahead) === Word.Qualifier) ahead++;
    const next = cursor.word(ahead);
    if (next !== Word.Name) return startsDeclaration(next) || this.isFunctionPointer(ahead);
    // `a * b;` would compute nothing, but `a * b(c);` may be a product.
    return (
      ahead === first || /^[;,=[]$/.test(cursor.text(ahead + 1)) || cursor.word(ahead + 1) === Word.Attribute
    );
  }

  /** After a name, `(*f)(…)` and then a value or the end: a call would hardly look so. */
  private isFunctionPointer(ahead: number): boolean {
    const { cursor } = this;
    if (cursor.text(ahead + 1) !== '*') return false;
    const texts = [0, 1, 3, 4].map((each) => cursor.text(ahead + each)).join('');
    if (cursor.word(ahead + 2) !== Word.Name || texts !== '(*)(') return false;
    return /^[;=,]$/.test(cursor.text(cursor.afterParentheses(ahead + 4)));
  }

  /** `list_for_each(item, list) {`, where the macro's header was not found. */
  private isUnseenLoop(): boolean {
    const { cursor } = this;
    if (cursor.word() !== Word.Name || cursor.text(1) !== '(') return false;
    const after = cursor.afterParentheses(1);
    return cursor.text(after) === '{' || cursor.word(after) !== Word.None;
  }
}
