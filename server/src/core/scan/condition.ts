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

/** As the file has it, the innermost first: "#else of #ifdef B, in #if A". `quote` marks each directive. */
export function asWritten(
  condition: Condition | undefined,
  quote: (directive: string) => string = String,
): string | undefined {
  const tests = condition?.tests.filter(({ isGuard }) => !isGuard) ?? [];
  const branches: string[] = [];
  let opening: Test | undefined;
  for (const test of tests) {
    // An `#elif` goes on from the tests that failed before it, and stands for them.
    if (test.keyword.startsWith('elif') && opening) branches.pop();
    else opening = test;
    const directive = ({ keyword, operand }: Test): string => quote(`#${keyword} ${operand}`);
    branches.push(test.holds ? directive(test) : `${quote('#else')} of ${directive(opening)}`);
    if (test.holds) opening = undefined;
  }
  return branches.length === 0
    ? undefined
    : [...branches.reverse(), ...(condition!.isCut ? ['…'] : [])].join(', in ');
}

/** Of a line that can never be compiled, only the test that says so, such as `#if 0`. */
export function deadPartOf(condition: Condition | undefined): Condition | undefined {
  const test = condition?.tests.find(({ operand, holds }) => constantValue(operand) === !holds);
  return test ? { tests: [test] } : condition;
}

/** The value of `0`, `(1)`, `!0`, `0 && anything` and `1 || anything`, which no macro can change. */
export function constantValue(expression: string): boolean | undefined {
  const match = /^(!?)\s*(?:(\d+)[ul]*|\(\s*(\d+)[ul]*\s*\))\s*(&&|\|\||$)/i.exec(expression);
  if (!match) return undefined;
  const value = (Number(match[2] ?? match[3]) !== 0) !== (match[1] === '!');
  const operator = match[4];
  if (operator === '') return value;
  if (value !== (operator === '||')) return undefined;
  return hasOutermost(expression, value ? '?' : '|?') ? undefined : value;
}

/** Whether one of the characters stands outside all parentheses. */
function hasOutermost(expression: string, characters: string): boolean {
  let depth = 0;
  for (const character of expression) {
    if (character === '(') depth++;
    else if (character === ')') depth--;
    else if (depth === 0 && characters.includes(character)) return true;
  }
  return false;
}
