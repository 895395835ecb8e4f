import type { Macro } from './macro-table';
import { createToken, respaced, spell, type Token, tokenize } from './tokens';

export interface Arguments {
  readonly written: readonly (readonly Token[])[];
  /** The call has no variable arguments, not even an empty one. */
  lacksRest(): boolean;
  /** The argument with its own macros expanded. */
  expanded(index: number): readonly Token[];
  /** Counts work against the expansion limit. */
  spend(tokens: number): void;
}

/** Stands for an empty argument next to `##`. */
const PLACEMARKER: Token = createToken('symbol', '', false);

/** The body of a macro with its arguments put in, and `#`, `##` and `__VA_OPT__` carried out. */
export function substitute(macro: Macro, args: Arguments): Token[] {
  if (!macro.isPlain) return substituteIn(macro.body, macro, args).filter(({ text }) => text !== '');
  // Most bodies only have their arguments put in, and code expands millions of them.
  const { body, slots } = macro;
  const result: Token[] = [];
  for (let position = 0; position < body.length; position++) {
    const operand = slots[position]! < 0 ? undefined : args.expanded(slots[position]!);
    if (!operand) result.push(body[position]!);
    else if (operand.length > 0) {
      args.spend(operand.length);
      result.push(respaced(operand[0]!, body[position]!.spaced));
      for (let index = 1; index < operand.length; index++) result.push(operand[index]!);
    }
  }
  args.spend(body.length);
  return result;
}

function substituteIn(body: readonly Token[], macro: Macro, args: Arguments): Token[] {
  const parameters = macro.parameters ?? [];
  const last = parameters.length - 1;
  const parameterAt = (index: number): number =>
    body[index]?.kind === 'name' ? parameters.indexOf(body[index].text) : -1;
  const isOptionAt = (index: number): boolean =>
    macro.variadic && body[index]?.text === '__VA_OPT__' && body[index + 1]?.text === '(';
  let position = 0;

  /** Reads a parameter, a `__VA_OPT__` group or a plain token. */
  function readOperand(unexpanded: boolean): readonly Token[] {
    const parameter = parameterAt(position);
    if (isOptionAt(position)) {
      const close = closingParenthesis(body, position + 1);
      // The option cannot hold another one, which also bounds the recursion.
      const content = body.slice(position + 2, close).filter(({ text }) => text !== '__VA_OPT__');
      position = close + 1;
      return args.expanded(last).length > 0 ? substituteIn(content, macro, args) : [];
    }
    const token = body[position++]!;
    if (parameter < 0) return [token];
    return unexpanded || body[position]?.text === '##' ? args.written[parameter]! : args.expanded(parameter);
  }

  const result: Token[] = [];
  while (position < body.length) {
    const pastes = body[position]!.text === '##' && result.length > 0 && position + 1 < body.length;
    if (pastes) position++;
    const { spaced, text } = body[position]!;
    // GNU C: `, ## __VA_ARGS__` pastes nothing, and drops the comma when there are no arguments.
    const isCommaIdiom =
      pastes && macro.variadic && parameterAt(position) === last && result.at(-1)!.text === ',';
    const stringizes = text === '#' && (parameterAt(position + 1) >= 0 || isOptionAt(position + 1));
    if (stringizes) position++;
    const operand = stringizes ? [stringize(readOperand(true))] : readOperand(pastes);
    const first = operand[0] ?? PLACEMARKER;

    if (isCommaIdiom && operand.length === 0 && args.lacksRest()) result[result.length - 1] = PLACEMARKER;
    else if (pastes && !isCommaIdiom) result.push(...paste(result.pop()!, first));
    else result.push(respaced(first, spaced));
    for (let index = 1; index < operand.length; index++) result.push(operand[index]!);
    // Pasting and stringizing can double the length of a token without adding one.
    args.spend(operand.length + (pastes || stringizes ? result.at(-1)!.text.length : 0));
  }
  return result;
}

function closingParenthesis(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index]!.text === '(') depth++;
    else if (tokens[index]!.text === ')' && --depth === 0) return index;
  }
  return tokens.length;
}

function stringize(tokens: readonly Token[]): Token {
  const escape = ({ kind, text }: Token): string =>
    kind === 'string' || kind === 'character' ? text.replace(/["\\]/g, '\\$&') : text;
  const present = tokens.filter(({ text }) => text !== '');
  return createToken('string', `"${spell(present, escape)}"`, false, present[0]?.offset);
}

/** When the two make no single token, gcc reports it and keeps both. */
function paste(left: Token, right: Token): Token[] {
  if (right.text === '') return [left];
  const text = left.text + right.text;
  const [joined, rest] =
    left.kind === 'name' && right.kind === 'name' ? [{ kind: left.kind, text }] : tokenize(text);
  if (!joined || rest) return [left, right];
  return [
    createToken(
      joined.kind,
      joined.text,
      left.spaced,
      left.offset ?? right.offset,
      left.text !== '' || right.pasted,
    ),
  ];
}
