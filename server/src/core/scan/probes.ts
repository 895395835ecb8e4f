import { decodeSlice } from './encoding';
import { Field } from './layout';
import { lex } from './lexer';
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
  const table = lex(source);
  const cursor = new PositionCursor(source);
  for (let index = 0; index < table.count; index++) {
    const keyword = table.keyword(index);
    const pattern =
      keyword === 'define' ? IN_MACRO : (keyword === 'if' || keyword === 'elif') && IN_CONDITION;
    if (!pattern) continue;
    const operandStart = table.get(index, Field.OperandStart);
    const operand = table.memory.toString(
      'latin1',
      table.origin + operandStart,
      table.origin + table.get(index, Field.End),
    );
    for (const match of operand.matchAll(pattern)) {
      const start = operandStart + match.index + match[1]!.length;
      const end = start + match[2]!.length;
      probes.push({ spelling: decodeSlice(source, start, end), start, end, ...cursor.span(start, end) });
    }
  }
  return probes;
}

const PUBLIC_NAME = new RegExp(`(IWYU pragma:[ \\t]*private[ \\t]*,[ \\t]*include[ \\t]*)(${NAME})`, 'g');

/** The header that each `IWYU pragma: private, include "api.h"` names. */
export function findPublicNames(source: Buffer): NameInText[] {
  const cursor = new PositionCursor(source);
  return Array.from(source.toString('latin1').matchAll(PUBLIC_NAME), (match) => {
    const [start, end] = [match.index + match[1]!.length, match.index + match[0].length];
    return { spelling: decodeSlice(source, start, end), start, end, ...cursor.span(start, end) };
  });
}
