import { Byte } from '../scan/layout';

/**
 * Which macros a file may define or undefine, as hashes. It tells which few files of a tree are worth lexing
 * for one macro. It takes no notice of comments, so it may say too much.
 */
export interface MacroDigest {
  /** Only those whose body could be part of a header name. Most bodies are numbers. */
  readonly defined: readonly number[];
  readonly undefined: readonly number[];
  /** Whether a condition may ask if a header exists, or a pragma name one. */
  readonly mayNameHeader: boolean;
}

const bytesLike = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
const BLANK = bytesLike(/[ \t\f\v\0]/);
const WORD = bytesLike(/[\w$\x80-\xff]/);

const EMPTY: MacroDigest = { defined: [], undefined: [], mayNameHeader: false };
const [DEFINE, UNDEF, IF, ELIF, HAS_INCLUDE, PRAGMA] = [
  'define',
  'undef',
  'if',
  'elif',
  '__has_include',
  'IWYU',
].map((word) => Buffer.from(word)) as [Buffer, Buffer, Buffer, Buffer, Buffer, Buffer];

export function hashOfMacro(name: string): number {
  const bytes = Buffer.from(name);
  return hash(bytes, 0, bytes.length);
}

/** It may run over a whole tree, so it hops from `#` to `#` with the C library's search, and makes no string. */
export function macroDigest(source: Buffer): MacroDigest {
  const [defined, undefined_]: [number[], number[]] = [[], []];
  let mayNameHeader = source.includes(HAS_INCLUDE) || source.includes(PRAGMA);
  for (let position = 0; (position = source.indexOf(Byte.Hash, position) + 1) > 0;) {
    const keyword = skip(BLANK, source, position);
    position = skip(WORD, source, keyword);
    const isDefine = spells(source, keyword, position, DEFINE);
    if (isDefine || spells(source, keyword, position, UNDEF)) {
      const name = skip(BLANK, source, position);
      position = skip(WORD, source, name);
      if (!isDefine) undefined_.push(hash(source, name, position));
      else if (mayHoldName(source, position)) defined.push(hash(source, name, position));
    } else if (spells(source, keyword, position, IF) || spells(source, keyword, position, ELIF))
      mayNameHeader ||= hasHeaderName(source, position);
  }
  return mayNameHeader || defined.length + undefined_.length > 0
    ? { defined, undefined: undefined_, mayNameHeader }
    : EMPTY;
}

/** Not an empty body, a hexadecimal number or an expression in parentheses. A short number can be pasted into a name. */
function mayHoldName(source: Buffer, afterName: number): boolean {
  const body = skip(BLANK, source, afterName);
  if (body >= source.length) return false;
  const first = source[body]!;
  if (first === Byte.Zero) return false;
  return first === Byte.Parenthesis ? body === afterName : first !== Byte.LineFeed && first !== Byte.Return;
}

/** A macro of the project's may stand for `__has_include`. */
function hasHeaderName(source: Buffer, start: number): boolean {
  for (let position = start; position < source.length && source[position] !== Byte.LineFeed; position++) {
    const byte = source[position];
    if ((byte === Byte.Quote || byte === Byte.Less) && source[position - 1] === Byte.Parenthesis) return true;
  }
  return false;
}

function skip(kind: Uint8Array, source: Buffer, start: number): number {
  let position = start;
  while (position < source.length && kind[source[position]!]) position++;
  return position;
}

function spells(source: Buffer, start: number, end: number, word: Buffer): boolean {
  if (end - start !== word.length) return false;
  for (let index = 0; index < word.length; index++) if (source[start + index] !== word[index]) return false;
  return true;
}

/** Thirty bits, which V8 keeps in an array without a box. */
function hash(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let position = start; position < end; position++)
    value = Math.imul(value ^ bytes[position]!, 0x01000193);
  return value >>> 2;
}
