/** Splits C into statements and bodies, and finds the tags and enumerators. In doubt, it says too much. */
import { LIMITS } from '../limits';
import { Action, Role } from './file-names';
import { type Declare, readStatement } from './statement';
import { Token } from './tokens';
import { keyOf, Space, type Vocabulary, Word } from './vocabulary';

type Body = 'members' | 'enumerators' | 'code';

/** Where the reading stands. Each branch of an `#if` starts from the same. */
export interface ReaderState {
  readonly bodies: Body[];
  /** The tokens at file scope since the last declaration ended. A body is one `CloseBrace`. */
  statement: number[];
  parentheses: number;
}

/** Braces or conditions are nested past the limit. */
export class TooDeep extends Error {}

/** Macros that stand for `extern "C" {` and its end. */
const BRACKETING = /DECLS|EXTERN_?C|BEGIN|END/;

export class Declarations {
  action = Action.None;
  effect: string | undefined = undefined;
  place: ReaderState = { bodies: [], statement: [], parentheses: 0 };
  private previous: number = Token.End;
  /** The keyword and the name after which a brace would open the body of a type. */
  private head: { word: Word; tag: number | undefined; parentheses: number } | undefined = undefined;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly add: Declare,
  ) {}

  get isNested(): boolean {
    const { bodies, statement } = this.place;
    return (
      bodies.length > 0 ||
      statement.some((token) => token < 0 || !BRACKETING.test(this.vocabulary.textOf(token)))
    );
  }

  /** `effect` says what the file does, and goes on from its name. */
  act(action: Action, effect: string): void {
    if (action > this.action) [this.action, this.effect] = [action, effect];
  }

  take(token: number): void {
    const { place, previous } = this;
    const body = place.bodies.at(-1);
    this.previous = token;
    if (token === Token.OpenBrace) return this.open(previous);
    if (token === Token.Open) place.parentheses++;
    else if (token === Token.Close) place.parentheses = Math.max(0, place.parentheses - 1);
    if (body !== 'code') this.followHead(token);
    if (token === Token.CloseBrace) this.close();
    else if (body === 'enumerators') {
      if (
        token >= 0 &&
        (previous === Token.OpenBrace || previous === Token.Comma || previous === Token.Close)
      )
        this.add(keyOf(token), place.parentheses === 0 ? Role.Declared : Role.Possible);
      // `X(RED)` most likely makes enumerators of its arguments.
      else if (token >= 0 && previous === Token.Open) this.add(keyOf(token), Role.Possible);
    } else if (body === 'members') {
      // A member's type declares its tag for the whole file.
      if (token >= 0 && previous >= 0 && this.vocabulary.wordOf(previous) === Word.Tagged)
        this.add(keyOf(token, Space.Tag), place.parentheses === 0 ? Role.Forward : Role.Pointed);
    } else if (body === undefined && token === Token.Semicolon && place.parentheses === 0) this.finish(false);
    else if (body === undefined && place.statement.push(token) > LIMITS.statementTokens) this.abandon();
  }

  /** Takes what there is of a declaration that another branch will finish. */
  suspend(): void {
    for (const token of this.place.statement)
      if (token >= 0 && this.vocabulary.wordOf(token) === Word.Name) this.add(keyOf(token), Role.Possible);
  }

  end(): void {
    if (!this.isNested) return;
    const isCall = this.place.bodies.length === 0 && this.place.statement.at(-1) === Token.Close;
    this.finish(false);
    if (isCall) this.act(Action.Checks, 'calls a macro outside any function');
    else this.act(Action.Steers, 'ends in the middle of a declaration');
  }

  /** So long a statement is a table of some kind. It may declare any of its names, and stays open. */
  private abandon(): void {
    this.suspend();
    this.act(Action.Steers, 'is a long list of values');
    this.place.statement = [Token.Comma];
  }

  private followHead(token: number): void {
    const { head, place } = this;
    const word = token >= 0 ? this.vocabulary.wordOf(token) : undefined;
    if (word === Word.Tagged || word === Word.Enum)
      this.head = { word, tag: undefined, parentheses: place.parentheses };
    else if (
      !head ||
      place.parentheses > head.parentheses ||
      (token === Token.Close && place.parentheses === head.parentheses)
    )
      return;
    // Attributes may stand before the tag, as in `struct __packed a {`. The base of an enum may follow it.
    else if (word === Word.Name) head.tag = token;
    else if (token === Token.Colon && head.tag !== undefined)
      this.add(keyOf(head.tag, Space.Tag), Role.Declared);
    else if (token < 0 && token !== Token.Colon) this.head = undefined;
  }

  private open(previous: number): void {
    const { head, place } = this;
    const { bodies, statement } = place;
    this.head = undefined;
    if (bodies.length === 0 && previous === Token.Literal) return void (place.statement = []);
    // `struct a f(void) {` has a head too.
    const isType = head && bodies.at(-1) !== 'code' && (previous !== Token.Close || head.tag === undefined);
    if (isType && head.tag !== undefined) this.add(keyOf(head.tag, Space.Tag), Role.Declared);
    if (!isType && bodies.length === 0 && place.parentheses === 0 && !statement.includes(Token.Equals))
      this.finish(true);
    if (bodies.length === LIMITS.nesting) throw new TooDeep();
    bodies.push(!isType ? 'code' : head.word === Word.Enum ? 'enumerators' : 'members');
  }

  /** A brace that closes nothing is that of `extern "C"`. */
  private close(): void {
    const { bodies, statement } = this.place;
    if (bodies.pop() !== undefined && bodies.length === 0 && statement.length > 0)
      statement.push(Token.CloseBrace);
  }

  private finish(hasBody: boolean): void {
    const tokens = this.place.statement;
    this.place.statement = [];
    const action = readStatement(tokens, hasBody, this.vocabulary, this.add);
    const quiet = hasBody ? 'defines a function' : 'has an assertion or a macro call outside any function';
    this.act(action, action === Action.Emits ? 'defines a function or a variable' : quiet);
  }
}
