/** The text that is being lexed. It lies at a fixed place, so that a position is an address but for a constant. */
import { Byte } from '../layout';

export const SOURCE: i32 = 8192;
/** Sixteen of each ASCII byte. V8 builds a constant vector anew at each use, which takes longer than loading it. */
const REPEATED = memory.data(128 * 16, 16);
for (let byte = 0; byte < 128; byte++) v128.store(REPEATED + byte * 16, i8x16.splat(<i8>byte));

export let length: i32 = 0;

export function setLength(bytes: i32): void {
  length = bytes;
}

/** Outside the text it gives 0: there are zeros on both sides. */
export function byteAt(position: i32): i32 {
  return load<u8>(SOURCE + position);
}

export function sixteenAt(position: i32): v128 {
  return v128.load(SOURCE + position);
}

/** All ones in each lane that holds the byte. */
export function lanesOf(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, v128.load(REPEATED + byte * 16));
}

/** The next place of a byte, or `length`. */
export function find(byte: i32, start: i32): i32 {
  for (let position = start; position < length; position += 16) {
    const found = i8x16.bitmask(lanesOf(sixteenAt(position), byte));
    if (found) return min(length, position + ctz(found));
  }
  return length;
}

export function isLineEnd(byte: i32): bool {
  return byte == Byte.LineFeed || byte == Byte.Return;
}

/** A space, a tab, a vertical tab, a form feed or a zero. */
export function isBlank(byte: i32): bool {
  return byte == Byte.Space || (byte <= 12 && ((0b1_1010_0000_0001 >> byte) & 1) != 0);
}

export function isDigit(byte: i32): bool {
  return <u32>(byte - Byte.Zero) < 10;
}

/** A letter, a digit, `_`, `$`, or anything beyond ASCII. */
export function isWord(byte: i32): bool {
  return <u32>((byte | 32) - 97) < 26 || isDigit(byte) || byte == 95 || byte == 36 || byte >= 128;
}

export function skipBlanks(start: i32): i32 {
  let position = start;
  while (position < length && isBlank(byteAt(position))) position++;
  return position;
}
