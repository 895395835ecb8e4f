/** Takes include lines out of a text and puts others in. */
import type { Include } from '../map/records';
import { readDirectives } from '../scan/directives';
import { sourceBytes, type Splice, spliceSource } from '../scan/encoding';
import { PositionCursor, type Span } from '../scan/positions';

export const CHANGED_SINCE = 'it has changed since it was read';

export interface LineEdit {
  readonly include: Include;
  /** With `replace`, `text` takes the directive's place and no line moves. With `follow`, it is a new line after it. */
  readonly kind: 'remove' | 'replace' | 'follow';
  readonly text?: string;
}

export interface PlacedEdit extends Splice {
  readonly span: Span;
}

/** In the order of the text. Undefined if a line no longer holds its include. */
export function placeEdits(source: Buffer, edits: readonly LineEdit[]): PlacedEdit[] | undefined {
  const cursor = new PositionCursor(source);
  const placed = readDirectives(source).directives.flatMap(({ start, end, operand }) => {
    const span = cursor.span(start, end);
    return edits
      .filter(({ include }) => include.line === span.startLine && include.name.spelling === operand)
      .map((edit) => place(source, edit, start, end, span));
  });
  return placed.length === edits.length ? placed : undefined;
}

/** A file's bytes with the edits made, and all else as it was: encoding, mark and line ends. */
export function editBytes(bytes: Buffer, edits: readonly LineEdit[], charset?: string): Buffer {
  const source = sourceBytes(bytes, charset);
  const placed = source && placeEdits(source, edits);
  if (!placed) throw new Error(CHANGED_SINCE);
  return spliceSource(bytes, placed, charset);
}

function place(
  source: Buffer,
  { kind, text = '' }: LineEdit,
  start: number,
  end: number,
  span: Span,
): PlacedEdit {
  const indent = source.toString('latin1', start - span.startColumn, start);
  const isAlone = /^[ \t]*$/.test(indent);
  const lineEnd = /^\r?\n|^\r/.exec(source.toString('latin1', end, end + 2))?.[0] ?? '';
  if (kind === 'follow') {
    const replacement =
      (lineEnd || (source.includes('\r\n') ? '\r\n' : '\n')) + (isAlone ? indent : '') + text;
    return {
      start: end,
      end,
      replacement,
      span: { ...span, startLine: span.endLine, startColumn: span.endColumn },
    };
  }
  // A comment that ends before the directive keeps its line.
  if (kind === 'replace' || !isAlone)
    return { start, end, span, replacement: text + '\n'.repeat(span.endLine - span.startLine) };
  const whole = { ...span, startColumn: 0, endLine: span.endLine + 1, endColumn: 0 };
  return {
    start: start - indent.length,
    end: end + lineEnd.length,
    replacement: '',
    span: whole,
  };
}
