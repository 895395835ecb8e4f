/**
 * A tree's largest files are lists of registers or data, with their includes at the top. Passing over the rest
 * a part at a time keeps it in the processor's cache, and the process from growing by the size of the file.
 */
import { type FileSystem, PART_BYTES } from '../files/file-system';
import { LIMITS } from '../limits';
import { detectEncoding } from './encoding';
import { opensLikeGuard, usualGuard } from './guard';
import { Byte } from './layout';
import { lex, mayHaveInclude } from './lexer';

/** Lends the top of a file of several parts, with its whole size, if a scan of that is a scan of the file. `onLines` sees every part. */
export function withTop(
  disk: FileSystem,
  path: string,
  use: (top: Buffer, size: number) => void,
  onLines?: (lines: Buffer) => void,
): boolean {
  const topBytes = disk.readPart!(path, 0, (part) =>
    isEnough(wholeLines(part)) ? wholeLines(part).length : 0,
  );
  let size = topBytes;
  for (let isLast = false; !isLast;) {
    if (size === 0 || size > LIMITS.fileBytes - PART_BYTES) return false;
    size = disk.readPart!(path, size, (part) => {
      isLast = part.length < PART_BYTES;
      const lines = isLast ? part : wholeLines(part);
      onLines?.(lines);
      return (!isLast && lines.length === 0) || mayHaveInclude(lines) ? 0 : size + lines.length;
    });
  }
  if (size > 0) disk.readPart!(path, 0, (part) => use(part.subarray(0, topBytes), size));
  return size > 0;
}

function wholeLines(part: Buffer): Buffer {
  return part.subarray(0, part.lastIndexOf(Byte.LineFeed) + 1);
}

/** It must not end within a directive, nor leave open whether the file has a guard. */
function isEnough(top: Buffer): boolean {
  const { encoding, markLength } = detectEncoding(top);
  if (encoding !== 'utf8') return false;
  const table = lex(top.subarray(markLength), true, true);
  return table.endsWithCode && (usualGuard(table) !== undefined || !opensLikeGuard(table));
}
