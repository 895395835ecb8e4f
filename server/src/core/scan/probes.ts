import { decodeSlice } from './encoding';
import { Lexer } from './lexer';
import { PositionCursor, type Span } from './positions';

/** A header name where it stands in a file. */
export interface NameInText extends Span {
  /** `"a.h"`, `<a.h>`, or the macro that computes it. */
  readonly spelling: string;
  /** Byte offsets. */
  readonly start: number;
  readonly end: number;
}

const NAME = '"[^"\\r\\n]+"|<[^>\\r\\n]+>';
const IN_MACRO = new RegExp(`(__has_(?:include|include_next|embed)\\s*\\(\\s*)(${NAME})`, 'g');
/** In a condition, a header name can be nothing but the operand of such an operator, or of a macro for one. */
const IN_CONDITION = new RegExp(
  `(\\b(?!__has_warning)\\w+\\s*\\(\\s*)(${NAME}|(?<=__has_include\\s*\\(\\s*)[A-Za-z_]\\w*(?=\\s*\\)))`,
  'g',
);

/** The operands of `__has_include` and its kin, in every branch. */
export function findProbes(source: Buffer): NameInText[] {
  const probes: NameInText[] = [];
  const lexer = new Lexer(source);
  const cursor = new PositionCursor(source);
  while (lexer.next()) {
    const { keyword, operandStart } = lexer;
    const pattern =
      keyword === 'define' ? IN_MACRO : (keyword === 'if' || keyword === 'elif') && IN_CONDITION;
    if (!pattern) continue;
    for (const match of source.toString('latin1', operandStart, lexer.end).matchAll(pattern)) {
      const start = operandStart + match.index + match[1]!.length;
      const end = start + match[2]!.length;
      if (!lexer.isInComment(start))
        probes.push({ spelling: decodeSlice(source, start, end), start, end, ...cursor.span(start, end) });
    }
  }
  return probes;
}
