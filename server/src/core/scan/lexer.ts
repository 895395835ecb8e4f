import { decodeSlice } from './encoding';

const KEYWORDS = [
  'define',
  'include',
  'endif',
  'ifdef',
  'ifndef',
  'if',
  'else',
  'undef',
  'elif',
  'elifdef',
  'elifndef',
  'pragma',
  'include_next',
  'import',
  'embed',
] as const;

/** `other` is any directive with no bearing on includes, such as `#error`. */
export type Keyword = (typeof KEYWORDS)[number] | 'other';
export type IncludeKeyword = 'include' | 'include_next' | 'import' | 'embed';

export function isInclude(keyword: Keyword): keyword is IncludeKeyword {
  return keyword === 'include' || keyword === 'include_next' || keyword === 'import' || keyword === 'embed';
}

export const enum Byte {
  LineFeed = 10,
  Return = 13,
  Quote = 34,
  Hash = 35,
  Percent = 37,
  Apostrophe = 39,
  Parenthesis = 40,
  Star = 42,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Less = 60,
  Greater = 62,
  UpperR = 82,
  Backslash = 92,
}

function byteSet(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

export const BLANK = byteSet(/[ \t\f\v\0]/);
export const WORD = byteSet(/[\w$\x80-\xff]/);
/** The only bytes that can end a line or start something that hides a line end. */
const NOTABLE = byteSet(/[\n\r"'/\\]/);
const SPLICE_PART = byteSet(/[\\ \t\f\v\0\r\n]/);
const SPLICE = /\\[ \t\f\v\0]*(?:\r\n?|\n)/g;
/** Holds a keyword while it is compared, so that no string is made for it. */
const letters = new Uint8Array(16);
const RAW_STRING_PREFIX = /(?:^|[^\w$\x80-\xff])(?:u8|[uUL])?R$/;
const RAW_STRING_OPENING = /^"([^\s()\\]{0,16})\(/;

/**
 * Walks from directive to directive as a compiler's first phases would: through comments, strings and line
 * splices. It works on bytes and makes no string until asked, which is what keeps it fast. It never throws.
 */
export class Lexer {
  keyword: Keyword = 'other';
  /** Offsets of the directive's `#`, of what follows its keyword, and of its line end. */
  start = 0;
  operandStart = 0;
  end = 0;
  /** The offset after the closing delimiter of an include's header name; 0 when it has none. */
  nameEnd = 0;
  /** Whether code stands between the directive before and this one, or the end of the file. */
  afterCode = false;
  sawRawString = false;

  private readonly length: number;
  /** Start and end offsets of the comments in the directive. */
  private comments: number[] | undefined;

  /** Strict C has no raw strings; GNU C and C++ do. */
  constructor(
    private readonly bytes: Buffer,
    private readonly rawStrings = true,
  ) {
    this.length = bytes.length;
  }

  /** Moves to the next directive, and says whether there is one. */
  next(): boolean {
    const { bytes, length } = this;
    let position = this.end;
    this.afterCode = false;
    while ((position = this.skipSpace(position)) < length) {
      const byte = bytes[position];
      if (byte === Byte.LineFeed || byte === Byte.Return) {
        position++;
        continue;
      }
      const afterHash = this.skipHash(position);
      if (afterHash > position) {
        this.readDirective(position, afterHash);
        return true;
      }
      this.afterCode = true;
      position = this.skipLine(position, false);
    }
    this.end = length;
    return false;
  }

  /** What follows the keyword, with splices joined and each comment as a space. */
  operand(): string {
    const { comments } = this;
    if (!comments) return this.slice(this.operandStart, this.end).trim();
    const edges = [this.operandStart, ...comments, this.end];
    let text = '';
    for (let index = 0; index < edges.length; index += 2)
      text += ` ${this.slice(edges[index]!, edges[index + 1]!)}`;
    return text.trim();
  }

  /** An include's header name with its delimiters, or the macro text of a computed include. */
  headerName(): string {
    return this.nameEnd > 0 ? this.slice(this.operandStart, this.nameEnd) : this.operand();
  }

  isInComment(offset: number): boolean {
    return (this.comments?.filter((edge) => edge <= offset).length ?? 0) % 2 === 1;
  }

  private slice(start: number, end: number): string {
    const text = decodeSlice(this.bytes, start, end);
    return text.includes('\\') ? text.replace(SPLICE, '') : text;
  }

  private readDirective(start: number, afterHash: number): void {
    this.start = start;
    this.operandStart = this.skipSpace(this.readKeyword(this.skipSpace(afterHash)));
    this.nameEnd = isInclude(this.keyword) ? this.skipHeaderName(this.operandStart) : 0;
    this.comments = undefined;
    this.end = this.skipLine(this.nameEnd || this.operandStart, true);
  }

  private readKeyword(start: number): number {
    const { bytes, length } = this;
    let count = 0;
    let position = start;
    while (position < length && WORD[bytes[position]!]) {
      if (count < letters.length) letters[count++] = bytes[position]!;
      if (this.byteAt(++position) === Byte.Backslash) position = this.skipSplices(position);
    }
    this.keyword = 'other';
    for (const keyword of KEYWORDS) {
      if (keyword.length !== count) continue;
      let index = 0;
      while (index < count && keyword.charCodeAt(index) === letters[index]) index++;
      if (index < count) continue;
      this.keyword = keyword;
      break;
    }
    return position;
  }

  /** Steps over `#` or its digraph `%:`. */
  private skipHash(position: number): number {
    const byte = this.bytes[position];
    if (byte === Byte.Hash) return position + 1;
    if (byte !== Byte.Percent) return position;
    const next = this.skipSplices(position + 1);
    return this.byteAt(next) === Byte.Colon ? next + 1 : position;
  }

  /** A header name has no escapes and no comments. Returns 0 unless it is closed on its line. */
  private skipHeaderName(start: number): number {
    const opener = this.byteAt(start);
    if (opener !== Byte.Quote && opener !== Byte.Less) return 0;
    const closer = opener === Byte.Less ? Byte.Greater : Byte.Quote;
    const { bytes, length } = this;
    for (let position = start + 1; position < length; position++) {
      const byte = bytes[position];
      if (byte === Byte.Backslash) position = Math.max(position, this.skipSplices(position) - 1);
      if (byte === closer) return position + 1;
      if (byte === Byte.LineFeed || byte === Byte.Return) break;
    }
    return 0;
  }

  /** Steps over blanks, splices and comments, but not over a line end. */
  private skipSpace(start: number): number {
    const { bytes, length } = this;
    let position = start;
    while (position < length) {
      const byte = bytes[position]!;
      let next = position;
      if (BLANK[byte]) next++;
      else if (byte === Byte.Slash) next = this.skipComment(position);
      else if (byte === Byte.Backslash) next = this.skipSplices(position);
      if (next === position) break;
      position = next;
    }
    return position;
  }

  /** Steps to the end of the logical line. */
  private skipLine(start: number, inDirective: boolean): number {
    const { bytes, length } = this;
    let position = start;
    for (;;) {
      while (position < length && !NOTABLE[bytes[position]!]) position++;
      if (position >= length) return length;
      const byte = bytes[position];
      if (byte === Byte.LineFeed || byte === Byte.Return) return position;
      let next: number;
      if (byte === Byte.Backslash) next = this.skipSplices(position);
      else if (byte === Byte.Slash) {
        next = this.skipComment(position);
        if (inDirective && next > position) (this.comments ??= []).push(position, next);
      } else next = this.skipLiteral(position, inDirective);
      position = Math.max(next, position + 1);
    }
  }

  /** gcc and clang allow blanks between the backslash and the line end. */
  private skipSplices(start: number): number {
    const { bytes, length } = this;
    let position = start;
    while (position < length && bytes[position] === Byte.Backslash) {
      let next = position + 1;
      while (next < length && BLANK[bytes[next]!]) next++;
      const byte = this.byteAt(next);
      if (byte !== Byte.LineFeed && byte !== Byte.Return) break;
      position = byte === Byte.Return && this.byteAt(next + 1) === Byte.LineFeed ? next + 2 : next + 1;
    }
    return position;
  }

  /** Returns `slash` itself when no comment starts there. */
  private skipComment(slash: number): number {
    const { bytes, length } = this;
    let position = this.skipSplices(slash + 1);
    const opener = this.byteAt(position++);
    if (opener === Byte.Star) return this.skipBlockComment(position);
    if (opener !== Byte.Slash) return slash;
    for (; position < length; position++) {
      const byte = bytes[position];
      if (byte === Byte.LineFeed || byte === Byte.Return) return position;
      if (byte === Byte.Backslash) position = Math.max(position, this.skipSplices(position) - 1);
    }
    return length;
  }

  /** Licence comments are long and have few slashes, so the C library finds each and we look back for a star. */
  private skipBlockComment(bodyStart: number): number {
    const { bytes } = this;
    for (let slash = bodyStart; (slash = bytes.indexOf(Byte.Slash, slash + 1)) >= 0;) {
      let star = slash - 1;
      while (star > bodyStart && SPLICE_PART[bytes[star]!]) star--;
      if (bytes[star] === Byte.Star && this.skipSplices(star + 1) === slash) return slash + 1;
    }
    return this.length;
  }

  /** A literal that is never closed, such as the apostrophe in `#error can't`, ends with its line. */
  private skipLiteral(start: number, inDirective: boolean): number {
    const { bytes, length } = this;
    const quote = bytes[start];
    if (quote === Byte.Apostrophe && this.isDigitSeparator(start)) return this.skipDigits(start);
    if (quote === Byte.Quote && !inDirective && this.rawStrings && this.byteAt(start - 1) === Byte.UpperR) {
      const end = this.skipRawString(start);
      if (end > start) return end;
    }
    let escaped = false;
    for (let position = start + 1; (position = this.skipSplices(position)) < length; position++) {
      const byte = bytes[position];
      if (byte === Byte.LineFeed || byte === Byte.Return) return position;
      if (byte === quote && !escaped) return position + 1;
      escaped = byte === Byte.Backslash && !escaped;
    }
    return length;
  }

  /** The apostrophe in `1'000` or `0xFF'FF`. */
  private isDigitSeparator(apostrophe: number): boolean {
    if (!WORD[this.byteAt(apostrophe + 1)]) return false;
    let first = apostrophe;
    while (WORD[this.byteAt(first - 1)]) first--;
    const byte = this.byteAt(first);
    return byte >= Byte.Zero && byte <= Byte.Nine;
  }

  private skipDigits(start: number): number {
    let position = start;
    while (WORD[this.byteAt(this.byteAt(position) === Byte.Apostrophe ? position + 1 : position)]) position++;
    return position;
  }

  private skipRawString(quote: number): number {
    const { bytes } = this;
    if (!RAW_STRING_PREFIX.test(bytes.toString('latin1', Math.max(0, quote - 4), quote))) return quote;
    const opening = RAW_STRING_OPENING.exec(bytes.toString('latin1', quote, quote + 18));
    if (!opening) return quote;
    this.sawRawString = true;
    const closing = `)${opening[1]}"`;
    const found = bytes.indexOf(closing, quote + opening[0].length, 'latin1');
    return found < 0 ? this.length : found + closing.length;
  }

  /** Reading past either end of a typed array would slow every later read at that place. */
  private byteAt(position: number): number {
    return position >= 0 && position < this.length ? this.bytes[position]! : 0;
  }
}
