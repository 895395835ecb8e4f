import { CHANGED_SINCE } from '../../edits/line-edits';
import { sourceBytes, spliceSource } from '../../scan/encoding';
import { isInclude } from '../../scan/keywords';
import { Field } from '../../scan/layout';
import { lex } from '../../scan/lexer';
import { PositionCursor } from '../../scan/positions';
import { findProbes, findPublicNames, type NameInText } from '../../scan/probes';
import type { Rewrite } from './outcomes';

export interface PlacedRewrite extends NameInText {
  readonly rewrite: Rewrite;
  readonly replacement: string;
}

/** Finds each line in the text as it is now, in order. Undefined if one no longer holds what was planned for. */
export function placeRewrites(source: Buffer, rewrites: readonly Rewrite[]): PlacedRewrite[] | undefined {
  const names = [...includedNames(source), ...findProbes(source), ...findPublicNames(source)];
  const placed = rewrites.flatMap((rewrite) => {
    const { name, startLine, startColumn } = rewrite.include;
    const found = names.find(
      (each) =>
        each.startLine === startLine && each.startColumn === startColumn && each.spelling === name.spelling,
    );
    return found ? { ...found, rewrite, replacement: rewrite.spelling } : [];
  });
  return placed.length === rewrites.length ? placed.sort((a, b) => a.start - b.start) : undefined;
}

/** A file's bytes with some header names replaced, and all else as it was: encoding, mark and line ends. */
export function rewriteBytes(bytes: Buffer, rewrites: readonly Rewrite[], charset?: string): Buffer {
  const source = sourceBytes(bytes, charset);
  const placed = source && placeRewrites(source, rewrites);
  if (!placed) throw new Error(CHANGED_SINCE);
  return spliceSource(bytes, placed, charset);
}

function includedNames(source: Buffer): NameInText[] {
  const names: NameInText[] = [];
  const table = lex(source);
  const cursor = new PositionCursor(source);
  for (let index = 0; index < table.count; index++) {
    const [start, end] = [table.get(index, Field.OperandStart), table.get(index, Field.NameEnd)];
    if (isInclude(table.keyword(index)) && end > 0)
      names.push({ spelling: table.headerName(index), start, end, ...cursor.span(start, end) });
  }
  return names;
}
