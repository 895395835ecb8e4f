/** The `#if` branches around a line, as a value, and the ways to print it. */

export interface Test {
  /** The directive as it is written, without its `#`. */
  readonly keyword: string;
  /** An expression, or for `#ifdef` and its kin a macro's name. */
  readonly operand: string;
  /** False when the line is in a later branch, for which this test must have failed. */
  readonly holds: boolean;
  /** It is the file's include guard, with something standing outside it. That is no condition to a reader. */
  readonly isGuard?: true;
}

export interface Condition {
  /** The outermost first. */
  readonly tests: readonly Test[];
  /** There are further tests outside these. */
  readonly isCut?: true;
}

/** The macro that must be defined, or must not be, if that is all that the test asks. */
export function macroTestOf({
  keyword,
  operand,
  holds,
}: Test): { macro: string; isDefined: boolean } | undefined {
  if (keyword.endsWith('def')) return { macro: operand, isDefined: holds !== keyword.endsWith('ndef') };
  const [, not, macro] = /^(!?) ?defined(?: ?\( ?| )([\w$]+)(?: ?\))?$/.exec(operand) ?? [];
  return macro === undefined ? undefined : { macro, isDefined: holds !== (not === '!') };
}

/** One expression that is true where the line is compiled: `defined(A) && !(B > 2)`. */
export function expressionOf({ tests }: Condition): string {
  const partFor = ({ keyword, operand, holds }: Test): string => {
    const expression = keyword.endsWith('def') ? `defined(${operand})` : operand;
    if (holds === keyword.endsWith('ndef'))
      return /^[\w$]+ ?(?:\([^()]*\))?$/.test(expression) ? `!${expression}` : `!(${expression})`;
    return tests.length > 1 && /\|\||\?/.test(expression) ? `(${expression})` : expression;
  };
  return tests.map(partFor).join(' && ');
}

/** All the tests as one directive, such as `#ifdef A` or `#if defined(A) && !(B > 2)`. */
export function asDirective(condition: Condition | undefined): string | undefined {
  const tests = condition?.tests.filter(({ isGuard }) => !isGuard) ?? [];
  if (tests.length === 0) return undefined;
  const only = tests.length === 1 && tests[0]!.keyword.endsWith('def') && macroTestOf(tests[0]!);
  if (only) return `${only.isDefined ? '#ifdef' : '#ifndef'} ${only.macro}`;
  return `#if ${condition!.isCut ? '… && ' : ''}${expressionOf({ tests })}`;
}
