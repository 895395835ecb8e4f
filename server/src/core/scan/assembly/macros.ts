/** Lists which macros a text may define or undefine. It takes no notice of comments, so it may list too many. */
import { Byte, MacroMark } from '../layout';
import { byteAt, find, isLineEnd, isWord, lanesOf, length, sixteenAt, skipBlanks, SOURCE } from './source';

/** The keywords as little-endian integers. */
const DEFINE: u64 = 0x656e69666564;
const UNDEF: u64 = 0x6665646e75;
const IF: u64 = 0x6669;
const ELIF: u64 = 0x66696c65;

/**
 * Writes an integer for each finding over the start of the text, which it has passed by then, and returns their
 * number. Each is thirty bits of a name's hash and a `MacroMark`.
 */
export function listMacros(): i32 {
  let count = 0;
  for (let position = find(Byte.Hash, 0); position < length; position = find(Byte.Hash, position)) {
    const start = skipBlanks(position + 1);
    position = skipWord(start);
    const size = position - start;
    const keyword = size < 8 ? load<u64>(SOURCE + start) & ((1 << (<u64>size * 8)) - 1) : 0;
    if (keyword == DEFINE || keyword == UNDEF) {
      const name = skipBlanks(position);
      position = skipWord(name);
      const mark = keyword == DEFINE ? MacroMark.Defined : MacroMark.Undefined;
      if (keyword == UNDEF || mayHoldName(position))
        store<i32>(SOURCE + 4 * count++, (hash(name, position) & ~3) | mark);
    } else if ((keyword == IF || keyword == ELIF) && hasHeaderName(position)) {
      store<i32>(SOURCE + 4 * count++, MacroMark.Probe);
      position++;
    }
  }
  return count;
}

/** Not an empty body, a hexadecimal number or an expression in parentheses. A short number can be pasted into a name. */
function mayHoldName(afterName: i32): bool {
  let body = afterName;
  // Lists of registers line their values up with long runs of spaces.
  while (i8x16.all_true(lanesOf(sixteenAt(body), Byte.Space))) body += 16;
  body = skipBlanks(body);
  const first = byteAt(body);
  if (body >= length || first == Byte.Zero) return false;
  return first == Byte.Parenthesis ? body == afterName : !isLineEnd(first);
}

/** A macro of the project's may stand for `__has_include`. */
function hasHeaderName(start: i32): bool {
  for (let position = start; position < length && byteAt(position) != Byte.LineFeed; position++) {
    const byte = byteAt(position);
    if ((byte == Byte.Quote || byte == Byte.Less) && byteAt(position - 1) == Byte.Parenthesis) return true;
  }
  return false;
}

function skipWord(start: i32): i32 {
  let position = start;
  // A register's name is long, and has only capitals, digits and underscores.
  for (let count = 16; count == 16; position += count) {
    const bytes = sixteenAt(position);
    const plain = v128.or(
      v128.or(within(bytes, 65, 90), within(bytes, Byte.Zero, Byte.Nine)),
      lanesOf(bytes, 95),
    );
    count = ctz(~i8x16.bitmask(plain));
  }
  while (isWord(byteAt(position))) position++;
  return position;
}

function within(bytes: v128, low: i32, high: i32): v128 {
  return i8x16.le_u(i8x16.sub(bytes, i8x16.splat(<i8>low)), i8x16.splat(<i8>(high - low)));
}

function hash(start: i32, end: i32): i32 {
  let value = 0;
  for (let position = start; position < end; position++) value = (value ^ byteAt(position)) * 0x01000193;
  return value;
}
