/** What declarations declare, need and emit. */
import { Declared, Emission, type Member, Need, NO_TYPE, Strength, type Type } from '../summary';
import { startsDeclaration, Word } from '../text/keywords';
import { type Branch, encloses } from '../text/outline';
import type { Cursor } from './cursor';
import { type Declarator, declarator } from './declarators';
import { assembly, attributes, expression, type Grammar, parenthesized } from './expressions';
import { type Scope, Specifiers, specifiers } from './specifiers';
import type { Spot } from './stream';

interface Parameter {
  readonly name: Spot | undefined;
  readonly base: Specifiers['base'];
  readonly isByValue: boolean;
}

/** With one of these, a definition reaches the object file though nothing uses it. */
const KEEPING_ATTRIBUTES = ['used', 'retain', 'constructor', 'destructor', 'externally_visible'];

export class Declarations {
  private readonly cursor: Cursor;
  /** The tags that the file has declared at file scope, each with the branches that did. */
  private readonly tags = new Map<string, Branch[]>();

  constructor(private readonly grammar: Grammar) {
    this.cursor = grammar.cursor;
  }

  /** One declaration, or a function's definition. A member's goes into `members`. */
  parse(scope: Exclude<Scope, 'parameter'>, members?: Member[]): void {
    const { cursor, grammar } = this;
    const start = cursor.index;
    if (cursor.take(';') || this.assertionOrAssembly(scope)) return;
    const found = specifiers(grammar, scope, (into) => this.tagged(into));
    if (!found.hasType && found.words.size === 0 && !(scope === 'file' && this.startsOldDefinition()))
      cursor.fail();
    members?.push(...found.members);
    if (cursor.take(';'))
      return this.useBase(found.base, found.base?.kind === 'typedef' ? Need.Body : Need.Nothing);
    do {
      const declared = this.declarator(found, scope === 'member' && cursor.text() === ':');
      const isFunction = declared.derivations[0] === 'function';
      if (isFunction && (cursor.text() === '{' || this.hasOldParameters(0)))
        return this.define(found, declared, scope);
      this.decorations(found, scope);
      const isSplit = scope === 'file' && found.members.length === 0 && cursor.isSplitSince(start);
      const isStored =
        !isFunction && !found.words.has('typedef') && (!found.words.has('extern') || cursor.text() === '=');
      const outermost = declared.derivations.at(-1);
      this.useBase(
        found.base,
        outermost === 'array' || (!outermost && isStored) ? Need.Body : Need.Declaration,
      );
      if (declared.name) this.declare(declared.name, found, declared, scope, members);
      if (scope === 'file' && declared.name) this.emit(declared.name, found, isFunction, isStored, isSplit);
      if (cursor.take('=') || (scope === 'member' && cursor.take(':'))) expression(grammar, ',');
    } while (cursor.take(','));
    // Compilers let the last member go without its semicolon.
    if (scope !== 'member' || cursor.text() !== '}') cursor.expect(';');
  }

  /** A type in a cast or in `sizeof`. */
  taggedType(need: Need): void {
    const found = new Specifiers();
    this.tagged(found);
    this.useBase(found.base, need);
  }

  private assertionOrAssembly(scope: Scope): boolean {
    const { cursor, grammar } = this;
    const isAssembly = cursor.word() === Word.Asm;
    if (!isAssembly && cursor.word() !== Word.Assert && cursor.text() !== 'static_assert') return false;
    const first = cursor.next();
    if (cursor.word(-1) === Word.Name) cursor.use(first, 'ordinary', Need.Possibly);
    cursor.index -= Number(isAssembly);
    if (isAssembly) assembly(grammar);
    else parenthesized(grammar);
    cursor.expect(';');
    if (scope === 'file')
      cursor.notes
        .at(first.origin)
        .act(
          isAssembly ? Strength.Emits : Strength.Checks,
          isAssembly ? 'has assembly outside any function' : 'has an assertion',
        );
    return true;
  }

  private declarator({ words }: Specifiers, mayBeAbstract: boolean): Declarator<Parameter> {
    return declarator(this.grammar, {
      mayBeAbstract,
      attributes: words,
      parameters: () => this.parameters(),
    });
  }

  /** What may follow a declarator: attributes, an `asm` label, and macros that we have not seen. */
  private decorations({ words }: Specifiers, scope: Scope): void {
    const { cursor, grammar } = this;
    for (;;) {
      attributes(grammar, words);
      if (cursor.word() === Word.Asm) {
        assembly(grammar);
        if (scope === 'file') words.add('asm');
      } else if (cursor.word() === Word.Name && !startsDeclaration(cursor.word(1))) {
        cursor.guess(cursor.next());
        if (cursor.text() === '(') parenthesized(grammar);
      } else return;
    }
  }

  private parameters(): Parameter[] {
    const { cursor } = this;
    const isOld =
      this.hasOldParameters(cursor.afterParentheses(0)) || cursor.text(cursor.afterParentheses(0)) === '{';
    const parameters: Parameter[] = [];
    cursor.expect('(');
    cursor.prototypes++;
    cursor.nested(true, () => {
      while (!cursor.take(')')) {
        if (isOld && cursor.word() === Word.Name && /^[,)]$/.test(cursor.text(1))) {
          // It is a parameter's name, a type with no name, or the argument of a macro that we have not seen.
          const name = cursor.next();
          cursor.guess({ ...name, origin: { ...name.origin, isTaken: false } }, 'ordinary', false);
          parameters.push({ name, base: undefined, isByValue: false });
        } else if (!cursor.take('...')) parameters.push(this.parameter());
        if (cursor.text() !== ')') cursor.expect(',');
      }
    });
    cursor.prototypes--;
    return parameters;
  }

  private parameter(): Parameter {
    const found = specifiers(this.grammar, 'parameter', (into) => this.tagged(into));
    if (!found.hasType) this.cursor.fail();
    // In `int NOTHROW(open(void));`, it is the function's name that looks like a parameter's type.
    if (found.base?.kind === 'typedef' && this.cursor.text() === '(' && this.cursor.text(1) !== '*')
      this.cursor.guess(found.base.spot);
    const { name, derivations } = this.declarator(found, true);
    this.decorations(found, 'parameter');
    this.useBase(found.base, derivations.at(-1) === 'array' ? Need.Body : Need.Declaration);
    if (name) this.cursor.declareLocal(name);
    return { name, base: found.base, isByValue: derivations.length === 0 };
  }

  /** `main(argc, argv) int argc; char **argv; {`, from that far ahead: after the parentheses. */
  private hasOldParameters(start: number): boolean {
    const { cursor } = this;
    const isType = (word: Word): boolean => word >= Word.Name && word <= Word.Enum;
    if (!isType(cursor.word(start)) || cursor.text(start + 1) === ';' || cursor.word(start - 2) !== Word.Name)
      return false;
    let ahead = start;
    while (!/^[{}=]?$/.test(cursor.text(ahead)) && ahead < start + 500) ahead++;
    return cursor.text(ahead) === '{' && cursor.text(ahead - 1) === ';';
  }

  private startsOldDefinition(): boolean {
    const after = this.cursor.afterParentheses(1);
    return this.cursor.text(1) === '(' && (this.cursor.text(after) === '{' || this.hasOldParameters(after));
  }

  private define(found: Specifiers, declared: Declarator<Parameter>, scope: Scope): void {
    const { cursor } = this;
    const { words } = found;
    const name = declared.name ?? cursor.fail();
    this.useBase(found.base, declared.derivations.length === 1 ? Need.Body : Need.Declaration);
    this.declare(name, found, declared, scope);
    if (scope === 'file') {
      const isInline =
        words.has('inline') && (words.has('static') || (words.has('extern') && words.has('gnu_inline')));
      cursor.notes.emit(name, emissionOf(words, isInline), 'function');
      cursor.use(name, 'ordinary', Need.Prototype);
    }
    cursor.functions++;
    cursor.nested(true, () => {
      for (const { base, isByValue } of declared.parameters!)
        this.useBase(base, isByValue ? Need.Body : Need.Value);
      for (const parameter of declared.parameters!) if (parameter.name) cursor.declareLocal(parameter.name);
      while (cursor.text() !== '{') this.parse('block');
      this.grammar.block();
    });
    cursor.functions--;
  }

  private declare(
    name: Spot,
    found: Specifiers,
    { derivations }: Declarator<Parameter>,
    scope: Scope,
    members?: Member[],
  ): void {
    const { cursor } = this;
    const { words, leads } = found;
    const type: Type = {
      leads,
      members: found.members,
      isByValue: derivations.every((each) => each === 'array'),
    };
    if (members) members.push({ name: cursor.notes.vocabulary.numberOf(name.token.text), leads });
    else if (scope === 'file')
      cursor.notes.declare(name, 'ordinary', words.has('typedef') ? Declared.Type : Declared.Value, type);
    else cursor.declareLocal(name);
  }

  /** `isSplit`: an `#if` may take its `extern` away, or give it a value. */
  private emit(
    name: Spot,
    { words }: Specifiers,
    isFunction: boolean,
    isStored: boolean,
    isSplit: boolean,
  ): void {
    const { notes } = this.cursor;
    const noun = isFunction ? 'function' : 'variable';
    if (words.has('register'))
      notes.at(name.origin).act(Strength.Emits, `reserves a register for ${name.token.text}`);
    else if (
      words.has('alias') ||
      words.has('ifunc') ||
      (isFunction && words.has('extern') && words.has('inline') && !words.has('gnu_inline'))
    )
      notes.emit(name, Emission.Global, noun);
    else if (isStored) {
      notes.emit(name, words.has('section') ? Emission.Global : emissionOf(words, false), noun);
      this.cursor.use(name, 'ordinary', Need.Prototype);
    } else if (words.has('asm'))
      notes.at(name.origin).act(Strength.Checks, `gives ${name.token.text} an asm label`);
    else if (isSplit && !isFunction && !words.has('typedef'))
      notes.emit({ ...name, origin: { ...name.origin, isTaken: false } }, Emission.Global, noun);
  }

  /** Inside a function, a value of the type may be looked into. */
  private useBase(base: Specifiers['base'], wanted: Need): void {
    if (!base) return;
    const { cursor } = this;
    const { spot, kind } = base;
    const need = cursor.functions > 0 ? Math.max(wanted, Need.Value) : wanted;
    if (kind === 'typedef') return cursor.use(spot, 'ordinary', need);
    if (cursor.functions > 0)
      return wanted === Need.Nothing ? cursor.declareLocal(spot, 'tag') : cursor.use(spot, 'tag', need);
    // A tag that is first named among parameters is another type than the one that the rest of the program has.
    if (cursor.prototypes === 0) this.declareTag(spot, Declared.Tag, NO_TYPE);
    const isKnown = this.tags
      .get(spot.token.text)
      ?.some((branch) => encloses(branch, spot.origin.passage.branch));
    // gcc lets an enum be named before its body, but the standard does not.
    const whenKnown = kind === 'enum' ? Need.Value : Need.Nothing;
    if (wanted !== Need.Nothing)
      cursor.use(spot, 'tag', need === Need.Declaration && isKnown ? whenKnown : need);
  }

  private declareTag(spot: Spot, kind: Declared, type: Type): void {
    const { cursor, tags } = this;
    if (cursor.functions > 0) return cursor.declareLocal(spot, 'tag');
    cursor.notes.declare(spot, 'tag', kind, type);
    const [branches = [], { branch }] = [tags.get(spot.token.text), spot.origin.passage];
    if (!branches.some((other) => encloses(other, branch))) tags.set(spot.token.text, [...branches, branch]);
  }

  private tagged(found: Specifiers): void {
    const { cursor, grammar } = this;
    const kind = cursor.word() === Word.Enum ? 'enum' : 'struct';
    cursor.index++;
    attributes(grammar);
    if (cursor.word() === Word.Name && cursor.word(1) === Word.Name && cursor.text(2) === '{')
      cursor.guess(cursor.next());
    const tag = cursor.word() === Word.Name ? cursor.next() : undefined;
    if (tag) found.leads.push(cursor.notes.keyOf(tag.token.text, true));
    if (kind === 'enum' && cursor.text() === ':' && cursor.word(1) !== Word.None && cursor.take(':'))
      this.useBase(specifiers(grammar, 'parameter', () => cursor.fail()).base, Need.Declaration);
    if (!cursor.take('{')) {
      found.base = { spot: tag ?? cursor.fail(), kind };
      return;
    }
    const members: Member[] = [];
    if (tag) this.declareTag(tag, Declared.Body, { leads: [], members, isByValue: false });
    else found.members = members;
    cursor.nested(false, () =>
      kind === 'enum' ? this.enumerators() : cursor.items('}', () => this.parse('member', members)),
    );
    cursor.expect('}');
  }

  private enumerators(): void {
    const { cursor, grammar } = this;
    cursor.items('}', () => {
      if (cursor.take(',')) return;
      const name = cursor.word() === Word.Name ? cursor.next() : cursor.fail();
      attributes(grammar);
      if (cursor.take('=')) expression(grammar, ',');
      if (cursor.functions > 0) cursor.declareLocal(name);
      else cursor.notes.declare(name, 'ordinary', Declared.Value);
      if (!/^[,}]?$/.test(cursor.text())) cursor.fail();
    });
  }
}

function emissionOf(words: ReadonlySet<string>, isInline: boolean): Emission {
  if (KEEPING_ATTRIBUTES.some((word) => words.has(word))) return Emission.Global;
  return isInline ? Emission.Inline : words.has('static') ? Emission.Static : Emission.Global;
}
