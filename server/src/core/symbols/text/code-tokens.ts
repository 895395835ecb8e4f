/** Splits code into tokens that know their place. Unlike a directive's text, code has comments and splices. */
import { createToken, type Token } from '../../preprocess/tokens';
import { Byte } from '../../scan/layout';
import type { Vocabulary } from './vocabulary';

const WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w$\x80-\xff]/.test(String.fromCharCode(byte))),
);
const DOT = 46;
/** No other punctuator starts with these, so they need no pattern. */
const SINGLE = Uint8Array.from({ length: 128 }, (_, byte) =>
  Number('()[]{},;~?'.includes(String.fromCharCode(byte))),
);

const SPLICE = /\\[ \t]*(?:\r\n?|\n)/y;
const SPLICED_WORD = /(?:(?:\\[ \t]*(?:\r\n?|\n))+[\w$]+)+/y;
const NUMBER = /(?:[eEpP][+-]|[\w$.]|'(?=\w))+/y;
const SYMBOL = /\.\.\.|##|<<=?|>>=?|&&|\|\||\+\+|--|->|::|<%|%>|[-+*/%&|^<>=!]=|[^]/y;
const LITERAL_PREFIX = /^(?:u8|[uUL])?R?$/;
const RAW_OPENING = /"([^\s()\\]{0,16})\(/y;
const DIGRAPHS: Readonly<Record<string, string>> = { '<%': '{', '%>': '}' };

/** `onDirective` gets the directives that the scanner passes over, such as `#error`, which make no tokens. */
export function lexCode(
  source: Buffer,
  start: number,
  end: number,
  vocabulary: Vocabulary,
  onDirective?: (text: string, offset: number) => void,
): Token[] {
  const text = source.toString('latin1', start, end);
  const tokens: Token[] = [];
  let [spaced, startsLine] = [true, true];
  for (let at = 0; at < text.length;) {
    const from = at;
    const code = text.charCodeAt(at);
    if (code <= Byte.Space || (at = afterBlank(text, from)) > from) {
      at = Math.max(at, from + 1);
      startsLine ||= code === Byte.LineFeed || code === Byte.Return;
      spaced = true;
      continue;
    }
    if (code === Byte.Hash && startsLine && onDirective) {
      onDirective(text.slice(from + 1, (at = endOfDirective(text, from))).trim(), start + from);
      continue;
    }
    let kind: Token['kind'] = 'symbol';
    let word: string | undefined;
    if (isDigit(code) || (code === DOT && isDigit(text.charCodeAt(at + 1))))
      [kind, at] = ['number', after(NUMBER, text, at)];
    else if (WORD[code]) {
      while (at < text.length && WORD[text.charCodeAt(at)]) at++;
      kind = 'name';
      word = vocabulary.textOf(vocabulary.numberAt(source, start + from, start + at));
      if (text.charCodeAt(at) === Byte.Backslash)
        word += text.slice(at, (at = after(SPLICED_WORD, text, at))).replace(/[\\\s]/g, '');
    } else if (!isQuote(code)) {
      at = SINGLE[code] ? at + 1 : after(SYMBOL, text, at);
      word = at - from === 2 ? DIGRAPHS[text.slice(from, at)] : undefined;
    }
    if (isQuote(text.charCodeAt(at)) && (at === from || (kind === 'name' && LITERAL_PREFIX.test(word!)))) {
      kind = text[at] === '"' ? 'string' : 'character';
      at = endOfLiteral(text, at, word?.endsWith('R') === true);
      word = undefined;
    }
    tokens.push(createToken(kind, word ?? text.slice(from, at), spaced, start + from));
    spaced = startsLine = false;
  }
  return tokens;
}

const isDigit = (code: number): boolean => code >= Byte.Zero && code <= Byte.Nine;
const isQuote = (code: number): boolean => code === Byte.Quote || code === Byte.Apostrophe;

function after(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** After the comment or the splice that starts here, if one does. */
function afterBlank(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (code === Byte.Backslash) return after(SPLICE, text, at);
  if (code !== Byte.Slash) return at;
  if (text[at + 1] === '*')
    return text.indexOf('*/', at + 2) + 2 > 1 ? text.indexOf('*/', at + 2) + 2 : text.length;
  return text[at + 1] === '/' ? endOfLine(text, at) : at;
}

function endOfLine(text: string, start: number): number {
  let at = start;
  while (at < text.length && text[at] !== '\n' && text[at] !== '\r')
    at = text[at] === '\\' ? Math.max(at + 1, after(SPLICE, text, at)) : at + 1;
  return at;
}

function endOfDirective(text: string, start: number): number {
  let at = start;
  while (at < text.length && text[at] !== '\n' && text[at] !== '\r')
    at = text[at] === '"' ? endOfLiteral(text, at, false) : Math.max(at + 1, afterBlank(text, at));
  return at;
}

/** One that is never closed ends with its line. */
function endOfLiteral(text: string, start: number, isRaw: boolean): number {
  RAW_OPENING.lastIndex = start;
  const delimiter = isRaw ? RAW_OPENING.exec(text)?.[1] : undefined;
  if (delimiter !== undefined) {
    const close = text.indexOf(`)${delimiter}"`, start);
    return close < 0 ? text.length : close + delimiter.length + 2;
  }
  let at = start + 1;
  while (at < text.length && text[at] !== '\n' && text[at] !== '\r') {
    if (text[at] === text[start]) return at + 1;
    at = text[at] === '\\' ? Math.max(at + 2, after(SPLICE, text, at)) : at + 1;
  }
  return at;
}
