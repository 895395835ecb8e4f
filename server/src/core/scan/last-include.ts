import { BLANK, Byte } from './lexer';

const [LOWER_E, LOWER_I, LOWER_M, LOWER_N] = Buffer.from('eimn');

/**
 * An offset after which no include directive can start; -1 when the file can have none.
 *
 * Includes sit at the top of most files, so lexing only this far skips most of a tree's bytes. The search is
 * the C library's, from `#` to `#`, many times faster than a loop over bytes. It may answer too late, for a
 * `#include` in a comment, but never too early.
 */
export function lastPossibleInclude(bytes: Buffer): number {
  let last = bytes.lastIndexOf(Byte.Hash);
  while (last >= 0 && !mayStartInclude(bytes, last + 1))
    last = last === 0 ? -1 : bytes.lastIndexOf(Byte.Hash, last - 1);
  for (
    let percent = last;
    (percent = bytes.indexOf(Byte.Percent, percent + 1)) >= 0 && percent + 2 < bytes.length;
  ) {
    const next = bytes[percent + 1];
    if (next === Byte.Backslash || (next === Byte.Colon && mayStartInclude(bytes, percent + 2))) {
      if (mayStartLine(bytes, percent)) last = percent;
    }
  }
  return last;
}

/** Whether `in`, `im` or `em` follows, or a comment or splice that could hide one. */
function mayStartInclude(bytes: Buffer, start: number): boolean {
  let position = start;
  while (position + 1 < bytes.length && BLANK[bytes[position]!]) position++;
  if (position + 1 >= bytes.length) return false;
  const first = bytes[position];
  const second = bytes[position + 1];
  if (first === LOWER_I) return second === LOWER_N || second === LOWER_M || second === Byte.Backslash;
  if (first === LOWER_E) return second === LOWER_M || second === Byte.Backslash;
  return first === Byte.Slash || first === Byte.Backslash;
}

/** Rules out the common `printf("100%\n")`. */
function mayStartLine(bytes: Buffer, position: number): boolean {
  let before = position - 1;
  while (before >= 0 && BLANK[bytes[before]!]) before--;
  if (before < 0) return true;
  return bytes[before] === Byte.LineFeed || bytes[before] === Byte.Return || bytes[before] === Byte.Slash;
}
