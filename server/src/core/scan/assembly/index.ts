/**
 * The lexer, in AssemblyScript. It walks from directive to directive as a compiler's first phases would, and
 * writes a table of them after the source. WebAssembly can test sixteen bytes at once, and needs no warming up.
 */
import { Byte, Field, Head, KeywordCode } from '../layout';
import { keyword, skipKeyword, skipPragmaOpening } from './keywords';
import { lastPossibleInclude } from './last-include';
import { countLineEnds, plainColumn } from './lines';
import { sightings, skipHeaderName, skipLine, skipLiteral, skipSpace, skipSplices, startText } from './skip';
import { byteAt, isLineEnd, isWord, length, setLength, SOURCE } from './source';

export { listMacros } from './macros';
export { holdsWord, wordAddress } from './words';

/** The zeros after the source, which a read of sixteen bytes or a raw string's delimiter may reach into. */
const PADDING = 64;
/** A guard is known by its test and its definition. */
const GUARD_DIRECTIVES = 2;

let table = 0;

/** Makes room for a source, and returns where to put it. */
export function prepare(bytes: i32): i32 {
  setLength(bytes);
  table = (SOURCE + bytes + PADDING) & ~3;
  reserve(table + Head.Count * 4);
  memory.fill(SOURCE + bytes, 0, PADDING);
  return SOURCE;
}

export function mayHaveInclude(): bool {
  return lastPossibleInclude() >= 0;
}

/** Returns the address of the table, or 0 when there are more directives than `most`. */
export function lex(rawStrings: bool, toLastInclude: bool, most: i32): i32 {
  startText(rawStrings);
  const limit = toLastInclude ? lastPossibleInclude() : length;
  let count = 0;
  let keywords = 0;
  let afterCode = false;
  let guardDirectives = 0;
  let line = 0;
  let counted = 0;
  let position = 0;
  while ((position = skipSpace(position)) < length) {
    if (position > limit && guardDirectives >= GUARD_DIRECTIVES) break;
    if (isLineEnd(byteAt(position))) {
      position++;
      continue;
    }
    const start = position;
    const afterHash = skipHash(start);
    const pragma = afterHash == start ? skipPragmaOpening(start) : 0;
    if (pragma > 0 && count < most) {
      const end = skipLiteral(pragma - 1, true);
      addRow(count++, KeywordCode.Pragma, afterCode, start, pragma, max(pragma, end - 1), 0);
      position = skipSpace(end);
      if (byteAt(position) == Byte.ClosingParenthesis) position++;
      afterCode = false;
      continue;
    }
    if (afterHash == start) {
      afterCode = true;
      if (guardDirectives == 0) guardDirectives = GUARD_DIRECTIVES;
      position = skipLine(start, false);
      continue;
    }
    const operandStart = skipSpace(skipKeyword(skipSpace(afterHash)));
    const isInclude = keyword <= KeywordCode.Embed;
    const nameEnd = isInclude ? skipHeaderName(operandStart) : skipPlainName(operandStart);
    position = skipLine(isInclude && nameEnd > 0 ? nameEnd : operandStart, true);
    keywords |= 1 << keyword;
    if (keyword == KeywordCode.Other) continue;
    if (keyword != KeywordCode.Pragma) guardDirectives++;
    if (count == most) return 0;

    const row = addRow(count++, keyword, afterCode, start, operandStart, position, nameEnd);
    afterCode = false;
    if (!isInclude) continue;
    line += countLineEnds(counted, start);
    counted = start;
    put(row, Field.Line, line);
    put(row, Field.Column, plainColumn(start, operandStart, nameEnd));
  }
  put(table, Head.Directives, count);
  put(table, Head.EndsWithCode, i32(afterCode || position < length));
  put(table, Head.End, position);
  put(table, Head.Sightings, sightings);
  put(table, Head.Keywords, keywords);
  return table;
}

function addRow(
  index: i32,
  code: i32,
  afterCode: bool,
  start: i32,
  operandStart: i32,
  end: i32,
  nameEnd: i32,
): i32 {
  const row = table + (Head.Count + Field.Count * index) * 4;
  reserve(row + Field.Count * 4);
  put(row, Field.Keyword, code);
  put(row, Field.AfterCode, i32(afterCode));
  put(row, Field.Start, start);
  put(row, Field.OperandStart, operandStart);
  put(row, Field.End, end);
  put(row, Field.NameEnd, nameEnd);
  return row;
}

/** Steps over `#` or its digraph `%:`. */
function skipHash(position: i32): i32 {
  const byte = byteAt(position);
  if (byte == Byte.Hash) return position + 1;
  if (byte != Byte.Percent) return position;
  const next = skipSplices(position + 1);
  return byteAt(next) == Byte.Colon ? next + 1 : position;
}

/** Returns 0 for a name that is not ASCII, or that a splice may continue. */
function skipPlainName(start: i32): i32 {
  let position = start;
  for (; isWord(byteAt(position)); position++) if (byteAt(position) >= 128) return 0;
  return byteAt(position) == Byte.Backslash ? 0 : position;
}

function put(row: i32, field: i32, value: i32): void {
  store<i32>(row + field * 4, value);
}

/** Growing costs a system call, so it takes a megabyte more than it needs. */
function reserve(end: i32): void {
  const missingPages = (end >> 16) + 1 - memory.size();
  if (missingPages > 0) memory.grow(missingPages + 16);
}
