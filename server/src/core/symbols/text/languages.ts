/** A header may have parts for C++ or for an assembler. No C source reads those, whatever its settings. */
import { ASSEMBLY_MACRO } from '../../linux';
import { truth } from '../../preprocess/arithmetic';
import { evaluate, type ExpressionContext } from '../../preprocess/expression';
import { DirectiveError, LimitError, tokenize } from '../../preprocess/tokens';
import type { Keyword } from '../../scan/keywords';

const LANGUAGE_MACROS = [ASSEMBLY_MACRO, '__ASSEMBLER__', '__cplusplus', 'c_plusplus', '__OBJC__'];

export const LANGUAGE_TEST = new RegExp(String.raw`\b(?:${LANGUAGE_MACROS.join('|')})\b`);

const unlessLanguage = (name: string): ReturnType<typeof truth> =>
  truth(false, !LANGUAGE_MACROS.includes(name));

const ANY_C_SOURCE: ExpressionContext = {
  macroNamed: () => undefined,
  isOperator: () => false,
  isAscii: () => true,
  defined: unlessLanguage,
  valueOf: unlessLanguage,
  apply: () => truth(false, true),
};

/** Undefined if it depends on the build. */
export function truthInC(keyword: Keyword, operand: string): boolean | undefined {
  if (keyword.endsWith('def'))
    return LANGUAGE_MACROS.includes(operand) ? keyword.endsWith('ndef') : undefined;
  if (!/^\(?\d/.test(operand) && !LANGUAGE_TEST.test(operand)) return undefined;
  try {
    const { value, doubtful } = evaluate(tokenize(operand), ANY_C_SOURCE);
    return doubtful ? undefined : value !== 0n;
  } catch (error) {
    if (error instanceof DirectiveError || error instanceof LimitError) return undefined;
    throw error;
  }
}
