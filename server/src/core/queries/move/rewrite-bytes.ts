import { isUtf8 } from 'node:buffer';
import { detectEncoding, sourceBytes } from '../../scan/encoding';
import { isInclude, Lexer } from '../../scan/lexer';
import { PositionCursor } from '../../scan/positions';
import type { Rewrite } from './plan';

/** A file's bytes with some header names replaced, and all else as it was: encoding, mark and line ends. */
export function rewriteBytes(bytes: Buffer, rewrites: readonly Rewrite[]): Buffer {
  const { encoding, markLength } = detectEncoding(bytes);
  const source = sourceBytes(bytes);
  if (!source || encoding.startsWith('utf32')) throw new Error('its encoding cannot be written');
  const byLine = new Map(rewrites.map((rewrite) => [rewrite.include.line, rewrite]));
  const lexer = new Lexer(source);
  const cursor = new PositionCursor(source);
  const pieces: Buffer[] = [];
  let copied = 0;
  while (lexer.next()) {
    cursor.moveTo(lexer.start);
    const rewrite = byLine.get(cursor.line);
    if (!rewrite || !isInclude(lexer.keyword) || lexer.headerName() !== rewrite.include.name.spelling)
      continue;
    if (/[^ -~]/.test(rewrite.spelling) && !isUtf8(source))
      throw new Error(`${rewrite.spelling} cannot be written in its code page`);
    pieces.push(source.subarray(copied, lexer.operandStart), Buffer.from(rewrite.spelling));
    copied = lexer.nameEnd;
    byLine.delete(cursor.line);
  }
  if (byLine.size > 0) throw new Error('it has changed since it was read');
  const edited = Buffer.concat([...pieces, source.subarray(copied)]);
  const wide = encoding === 'utf8' ? undefined : Buffer.from(edited.toString(), 'utf16le');
  return Buffer.concat([
    bytes.subarray(0, markLength),
    (encoding === 'utf16be' ? wide?.swap16() : wide) ?? edited,
  ]);
}
