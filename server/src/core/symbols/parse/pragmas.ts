/** What a file's pragmas do to the text after it. */
import { createToken, type Token, tokenize } from '../../preprocess/tokens';
import { Need, Strength } from '../summary';
import type { MacroView } from './macro-view';
import type { Notes } from './notes';
import type { Origin } from './stream';

const HAS_PRAGMA = 'has a #pragma';
/** These bear on no text but their own file's. */
const LOCAL =
  /^(?:(?:GCC|clang) (?:system_header|unroll|ivdep|loop)|system_include|(?:end)?region|mark|(?:no)?unroll|once)\b/;
/** These bear on the next statement, on names of their own, or on nothing but the messages. */
const PASSING = /^(?:omp|acc|message|GCC (?:warning|error)|intrinsic|(?:push|pop)_macro)\b/;
/** In a branch for another compiler, these cost a warning at most. */
const ABOUT_WARNINGS = /^(?:warning\b|(?:GCC|clang) diagnostic|diag_|section \()/;
const OPENING = /\bpush(?:_options)?\b|^pack \( \d+ \)/;
const CLOSING = /\bpop(?:_options)?\b|^pack \( \)/;

export class Pragmas {
  /** Between `push` and `pop`, a pragma bears on no text outside. This is where each open `push` stands. */
  private readonly pushed: Origin[] = [];

  constructor(
    private readonly notes: Notes,
    private readonly view: MacroView,
  ) {}

  take(tokens: readonly Token[], origin: Origin): void {
    const { notes, pushed } = this;
    const text = tokens.map((token) => token.text).join(' ');
    if (LOCAL.test(text) && !/\(|unroll/.test(text)) return;
    for (const token of tokens
      .slice(1)
      .flatMap((each) => (text.includes('_macro') ? unquoted(each) : each))) {
      if (token.kind !== 'name') continue;
      notes.use({ token, origin }, 'ordinary', Need.Possibly);
      this.view.followName(token.text);
    }
    if (LOCAL.test(text)) return;
    const isInside = pushed.length > 0;
    if (OPENING.test(text) && !(isInside && !text.includes('push'))) pushed.push(origin);
    const opening = CLOSING.test(text) ? pushed.pop() : undefined;
    if (opening && opening.passage.segment !== origin.passage.segment) this.steer(opening, origin);
    const isContained =
      isInside || pushed.length > 0 || PASSING.test(text) || (!origin.isTaken && ABOUT_WARNINGS.test(text));
    notes
      .at(origin)
      .act(
        text.startsWith('comment') ? Strength.Emits : isContained ? Strength.Checks : Strength.Steers,
        HAS_PRAGMA,
      );
  }

  /** Takes the `_Pragma` or `__pragma` at an index, if there is one, and returns the index after it. */
  takeOperator(tokens: readonly Token[], at: number, origin: Origin): number {
    const { text } = tokens[at]!;
    if ((text !== '_Pragma' && text !== '__pragma') || tokens[at + 1]?.text !== '(') return at;
    let end = at + 2;
    for (let depth = 1; end < tokens.length && depth > 0; end++)
      depth += tokens[end]!.text === '(' ? 1 : tokens[end]!.text === ')' ? -1 : 0;
    const operand = tokens.slice(at + 2, end - 1);
    this.take(text === '_Pragma' ? operand.flatMap(unquoted) : operand, origin);
    return end;
  }

  finish(): void {
    this.steer(...this.pushed);
  }

  private steer(...origins: readonly Origin[]): void {
    for (const origin of origins) this.notes.at(origin).act(Strength.Steers, HAS_PRAGMA);
  }
}

/** The tokens inside a string, each at the string's place. */
export function unquoted(token: Token): Token[] {
  if (token.kind !== 'string') return [token];
  const inside = token.text.slice(token.text.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
  return tokenize(inside).map(({ kind, text, spaced }) => createToken(kind, text, spaced, token.offset));
}
