/** What one statement at file scope declares, told from the shape of its tokens. Macros are not expanded. */
import { Action, Flag, Role } from './file-names';
import { EMITTING_ATTRIBUTE } from './macros';
import { Token } from './tokens';
import { keyOf, Space, type Vocabulary, Word } from './vocabulary';

export type Declare = (key: number, role: Role, flags?: Flag) => void;

/** A name that stands where a declarator may. */
interface Candidate {
  readonly id: number;
  /** `call` is a name before parentheses that may hold parameters or a macro's arguments. */
  readonly shape: 'object' | 'call' | 'function';
}

const LIKE_AN_ATTRIBUTE = /^(?:_.*|[A-Z\d_]+)$/;

/** In `tokens`, the body of a type or an initializer is one `CloseBrace`. Returns what reading the statement does. */
export function readStatement(
  tokens: readonly number[],
  hasBody: boolean,
  vocabulary: Vocabulary,
  declare: Declare,
): Action {
  return new Statement(tokens, vocabulary, declare).read(hasBody);
}

class Statement {
  private isTyped = false;
  private isTypedef = false;
  private callsMacro = false;
  private flags = Flag.None;
  private hasObject = false;
  private isInitialized = false;
  /** The index of the last name that was taken for a trailing attribute. */
  private trailing = -2;
  private candidates: Candidate[] = [];

  constructor(
    private readonly tokens: readonly number[],
    private readonly vocabulary: Vocabulary,
    private readonly declare: Declare,
  ) {}

  read(hasBody: boolean): Action {
    const { tokens, vocabulary } = this;
    const has = (word: Word): boolean => tokens.some((_, index) => this.wordAt(index) === word);
    this.isTypedef = has(Word.Typedef);
    this.flags = hasBody ? Flag.Body : Flag.None;
    for (let index = 0; index < tokens.length;) index = this.step(index);
    this.settle();
    const says = (pattern: RegExp): boolean =>
      tokens.some((token) => token >= 0 && pattern.test(vocabulary.textOf(token)));
    if (has(Word.Attribute) && says(EMITTING_ATTRIBUTE)) return Action.Emits;
    if (hasBody && !says(/inline/i)) return says(/^static$/) ? Action.Checks : Action.Emits;
    // Unless it is static, an inline function comes out in some dialect of C.
    if (hasBody) return says(/static/i) || !says(/^(?:__)?inline(?:__)?$/) ? Action.None : Action.Checks;
    const emits =
      this.wordAt(0) === Word.Assembly ||
      this.isInitialized ||
      (this.hasObject && !has(Word.Extern) && !this.isTypedef);
    const isLoneMacro = tokens.length === 1 && this.wordAt(0) === Word.Name;
    return emits ? Action.Emits : this.callsMacro || isLoneMacro ? Action.Checks : Action.None;
  }

  /** Takes the item at `index`, and returns where the next starts. */
  private step(index: number): number {
    const { tokens } = this;
    const token = tokens[index]!;
    const word = this.wordAt(index);
    const isCall = tokens[index + 1] === Token.Open;
    if (token === Token.Comma) this.settle();
    else if (token === Token.Equals) return this.endOfInitializer(index);
    else if (token === Token.OpenBracket) return this.after(index);
    else if (token === Token.Open) return this.takeParenthesized(index);
    else if (word === Word.Tagged || word === Word.Enum) return this.takeTag(index + 1);
    else if (word === Word.Type || token === Token.Star || token === Token.CloseBrace) this.takeType();
    else if (word === Word.Name && isCall && !this.startsDeclarator(index + 1)) return this.takeCall(index);
    else if (word === Word.Name && this.isTyped) this.takeName(index);
    else if (word === Word.Name) this.isTyped = true;
    else if (isCall && (word === Word.Assembly || word === Word.Attribute)) return this.after(index + 1);
    return index + 1;
  }

  /** The names before a type or a star are types and attributes, but for the function of an old-style definition. */
  private takeType(): void {
    for (const { id, shape } of this.candidates)
      if (shape !== 'object') this.declare(keyOf(id), Role.Possible);
    this.candidates = [];
    this.isTyped = true;
  }

  /** In `struct a {…} PACKED;` and `DECLARE(a) __visible;` the last word is most likely no object. */
  private takeName(index: number): void {
    const id = this.tokens[index]!;
    const before = this.tokens[index - 1];
    const text = this.vocabulary.textOf(id);
    const isTrailing = before === Token.CloseBrace || before === Token.Close || this.trailing === index - 1;
    if (!isTrailing || this.isTypedef || !LIKE_AN_ATTRIBUTE.test(text))
      return void this.candidates.push({ id, shape: 'object' });
    this.trailing = index;
    this.callsMacro ||= before === Token.CloseBrace && !text.startsWith('_');
    this.declare(keyOf(id), Role.Possible);
  }

  private takeTag(index: number): number {
    this.takeType();
    if (this.wordAt(index) !== Word.Name || this.tokens[index + 1] === Token.Open) return index;
    this.declare(keyOf(this.tokens[index]!, Space.Tag), Role.Forward);
    return index + 1;
  }

  private takeCall(index: number): number {
    const { tokens } = this;
    const end = this.after(index + 1);
    const inner = tokens.slice(index + 2, end - 1);
    const hasWords = inner.length === 0 || inner.some((token) => token >= 0);
    // `__printf(1, 2) void log(…)`
    if (!hasWords && (this.isTyped || end < tokens.length)) return end;
    if (this.isTyped) {
      const shape = this.startsParameters(index + 2) ? 'function' : 'call';
      this.candidates.push({ id: tokens[index]!, shape });
      // `int REDIRECT(name, (int), alias)`, and `int name PROTO((int))`.
      if (shape === 'call' && this.wordAt(index + 2) === Word.Name)
        this.declare(keyOf(tokens[index + 2]!), Role.Possible);
      if (tokens[index + 2] === Token.Open) this.reshape();
    } else {
      this.callsMacro = true;
      // Old C leaves out the `int` of a function.
      if (!LIKE_AN_ATTRIBUTE.test(this.vocabulary.textOf(tokens[index]!)))
        this.declare(keyOf(tokens[index]!), Role.Possible);
      const isAlone = (at: number): boolean => at === index + 2 || tokens[at - 1] === Token.Comma;
      for (let at = index + 2; at < end - 1; at = this.after(at))
        if (
          this.wordAt(at) === Word.Name &&
          tokens[at + 1]! < 0 &&
          tokens[at + 1] !== Token.Star &&
          (isAlone(at) || !inner.includes(Token.Comma) || tokens[at + 1] === Token.Open)
        )
          this.declare(keyOf(tokens[at]!), Role.Possible);
      this.isTyped = end < tokens.length;
    }
    return end;
  }

  /** `(*name)` or `(name)`, and the parameters after it. */
  private takeParenthesized(open: number): number {
    const { tokens } = this;
    const end = this.after(open);
    if (this.candidates.some(({ shape }) => shape !== 'object') && !this.startsDeclarator(open)) return end;
    this.takeType();
    let at = open;
    const ends = (token: number | undefined): boolean => token! < 0 && token !== Token.Star;
    while (at < end && !(this.wordAt(at) === Word.Name && ends(tokens[at + 1]))) at++;
    const isPointer = tokens.slice(open, at).includes(Token.Star) && tokens[at + 1] !== Token.Open;
    if (at < end) this.candidates.push({ id: tokens[at]!, shape: isPointer ? 'object' : 'function' });
    return tokens[end] === Token.Open ? this.after(end) : end;
  }

  private reshape(): void {
    this.candidates = this.candidates.map(({ id }) => ({ id, shape: 'call' }));
  }

  /** Picks the declarator among the names since the type. The rest are attributes. */
  private settle(): void {
    const { candidates, vocabulary } = this;
    this.candidates = [];
    const plain = candidates.filter(({ id }) => !LIKE_AN_ATTRIBUTE.test(vocabulary.textOf(id)));
    const functions = candidates.filter(({ shape }) => shape === 'function');
    const likely = [functions.slice(0, 1), plain, candidates].find(({ length }) => length > 0) ?? [];
    for (const candidate of functions.length > 0 ? functions : candidates) {
      const isSure = likely.length === 1 && likely[0] === candidate;
      this.declare(keyOf(candidate.id), isSure ? Role.Declared : Role.Possible, this.flags);
    }
    this.hasObject ||=
      likely.length > 0 && (likely === plain ? likely.at(-1) : likely[0])!.shape === 'object';
  }

  private startsDeclarator(open: number): boolean {
    const following = this.tokens[this.after(open)];
    return this.tokens[open + 1] === Token.Star || following === Token.Open;
  }

  /** A lone name may be a parameter's type or a macro's argument. */
  private startsParameters(index: number): boolean {
    const [word, next] = [this.wordAt(index), this.tokens[index + 1]!];
    if (word === undefined) return this.tokens[index] === Token.Close;
    return word === Word.Name ? next >= 0 || next === Token.Star : next !== Token.Open || word === Word.Type;
  }

  private endOfInitializer(start: number): number {
    this.isInitialized = true;
    let index = start;
    while (index < this.tokens.length && this.tokens[index] !== Token.Comma) index = this.after(index);
    return index;
  }

  /** Past the token at `start`, or past all that it opens. */
  private after(start: number): number {
    let index = start;
    let depth = 0;
    do {
      const token = this.tokens[index++];
      if (token === Token.Open || token === Token.OpenBracket) depth++;
      else if (token === Token.Close || token === Token.CloseBracket) depth--;
    } while (depth > 0 && index < this.tokens.length);
    return index;
  }

  private wordAt(index: number): Word | undefined {
    const token = this.tokens[index];
    return token !== undefined && token >= 0 ? this.vocabulary.wordOf(token) : undefined;
  }
}
