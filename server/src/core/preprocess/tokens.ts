import { LIMITS } from '../limits';
import { formatNumber } from '../text';

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'character' | 'symbol';
  readonly text: string;
  /** White space comes before it. Stringizing and header names keep that. */
  readonly spaced: boolean;
  /** It named a macro while that macro was being expanded, so it is never expanded again. */
  readonly painted: boolean;
  /** Where it is written in the file whose code is being read. A token of a macro's body has none. */
  readonly offset: number | undefined;
  /** `##` made it. */
  readonly pasted: boolean;
}

/** Every token is made here, so that all have one shape. */
export function createToken(
  kind: Token['kind'],
  text: string,
  spaced: boolean,
  offset?: number,
  pasted = false,
  painted = false,
): Token {
  return { kind, text, spaced, painted, offset, pasted };
}

export function respaced(token: Token, spaced: boolean): Token {
  return token.spaced === spaced
    ? token
    : createToken(token.kind, token.text, spaced, token.offset, token.pasted, token.painted);
}

export function painted({ kind, text, spaced, offset, pasted }: Token): Token {
  return createToken(kind, text, spaced, offset, pasted, true);
}

/** A limit was passed. It ends the unit. */
export class LimitError extends Error {}

/** A directive that a compiler would reject. The unit goes on, in doubt. */
export class DirectiveError extends Error {}

const TOKEN = new RegExp(
  [
    /(?:u8|[uUL])?(["'])/,
    /([A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*)/,
    /(\.?\d)/,
    /%:%:|%:|\.\.\.|##|<<=?|>>=?|&&|\|\||\+\+|--|->|::|[-+*/%&|^<>=!]=|[^]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'y',
);
const SPACE = /[ \t\f\v\0\r\n]+/y;
const NUMBER_PART = /[\w$.]+|(?<=[eEpP])[+-]|'(?=\w)/y;
const DIGRAPHS: Readonly<Record<string, string>> = { '%:': '#', '%:%:': '##' };

/** Splits the text of a directive, which is free of comments and splices. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let position = 0;
  for (;;) {
    const start = skip(SPACE, text, position);
    const spaced = start > position;
    TOKEN.lastIndex = start;
    const match = TOKEN.exec(text);
    if (!match) return tokens;
    if (tokens.length === LIMITS.expansionTokens) throw tooManyTokens();
    const [, quote, name, digit] = match;
    position = TOKEN.lastIndex;
    if (quote) position = endOfLiteral(text, position, quote);
    else if (digit) position = endOfNumber(text, position);
    const kind = quote
      ? quote === '"'
        ? 'string'
        : 'character'
      : name
        ? 'name'
        : digit
          ? 'number'
          : 'symbol';
    const written = text.slice(start, position);
    tokens.push(createToken(kind, kind === 'symbol' ? (DIGRAPHS[written] ?? written) : written, spaced));
  }
}

export function tooManyTokens(): LimitError {
  return new LimitError(
    `a directive expands to more than the limit of ${formatNumber(LIMITS.expansionTokens)} tokens`,
  );
}

export function tooDeeplyNested(): LimitError {
  return new LimitError(`a directive is nested deeper than the limit of ${LIMITS.nesting}`);
}

export function spell(tokens: readonly Token[], textOf = (token: Token): string => token.text): string {
  return tokens.map((token, index) => (index > 0 && token.spaced ? ' ' : '') + textOf(token)).join('');
}

function skip(pattern: RegExp, text: string, position: number): number {
  pattern.lastIndex = position;
  return pattern.test(text) ? pattern.lastIndex : position;
}

function endOfLiteral(text: string, start: number, quote: string): number {
  for (let position = start; position < text.length; position++) {
    if (text[position] === quote) return position + 1;
    if (text[position] === '\\') position++;
  }
  return text.length;
}

function endOfNumber(text: string, start: number): number {
  for (let position = start; ;) {
    const next = skip(NUMBER_PART, text, position);
    if (next === position) return position;
    position = next;
  }
}
