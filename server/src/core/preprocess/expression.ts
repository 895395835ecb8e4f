import { LIMITS } from '../limits';
import {
  binary,
  type Integer,
  integer,
  logical,
  parseCharacter,
  parseNumber,
  truth,
  unary,
} from './arithmetic';
import { Expander, type MacroSource } from './expander';
import { createToken, DirectiveError, spell, type Token, tooDeeplyNested } from './tokens';
import { FILE_OPERATORS } from './unit';

/** What a `#if` expression can ask of the unit around it. */
export interface ExpressionContext extends MacroSource {
  defined(name: string): Integer;
  /** Whether the name is an operator that takes an argument, such as `__has_builtin`. */
  isOperator(name: string): boolean;
  /** The value of a name that is left after expansion. */
  valueOf(name: string): Integer;
  /** Whether character constants have their ASCII values. */
  isAscii(): boolean;
  /** `argument` is a header name with its delimiters, or the text between the parentheses. */
  apply(operator: string, argument: string): Integer;
}

const PRECEDENCE = new Map(
  [',', '?', '||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].flatMap(
    (level, index) => level.split(' ').map((operator) => [operator, index + 1] as const),
  ),
);
const CPP_OPERATORS = new Map(
  Object.entries({
    and: '&&',
    or: '||',
    not: '!',
    not_eq: '!=',
    bitand: '&',
    bitor: '|',
    xor: '^',
    compl: '~',
  }),
);

/** Throws a DirectiveError for what a compiler would reject, and a LimitError for what is too large. */
export function evaluate(tokens: readonly Token[], context: ExpressionContext): Integer {
  return new Parser(Expander.of(tokens, context), context).parse();
}

/** The header name, with delimiters, that the expanded tokens of a computed include spell. */
export function headerNameOf(tokens: readonly Token[]): string | undefined {
  const [first] = tokens;
  if (first?.kind === 'string') return /^"[^]+"$/.test(first.text) ? first.text : undefined;
  const close = tokens.findIndex(({ text }) => text === '>');
  return first?.text === '<' && close > 1 ? `<${spell(tokens.slice(1, close))}>` : undefined;
}

/** Precedence climbing. `live` is false in an operand that is not evaluated, where `1 / 0` is no error. */
class Parser {
  private token: Token | undefined = undefined;
  private depth = 0;

  constructor(
    private readonly expander: Expander,
    private readonly context: ExpressionContext,
  ) {}

  parse(): Integer {
    this.advance();
    const result = this.expression(0, true);
    if (this.token) throw new DirectiveError('an operator is missing');
    return result;
  }

  private advance(): void {
    const token = this.expander.next();
    const symbol = token?.kind === 'name' ? CPP_OPERATORS.get(token.text) : undefined;
    this.token = symbol && this.isTrue('__cplusplus') ? createToken('symbol', symbol, true) : token;
  }

  private expect(text: string): void {
    if (this.token?.text !== text) throw new DirectiveError(`'${text}' is missing`);
    this.advance();
  }

  private expression(weakest: number, live: boolean): Integer {
    if (++this.depth > LIMITS.nesting) throw tooDeeplyNested();
    let left = this.operand(live);
    for (;;) {
      const operator = this.token?.text ?? '';
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence <= weakest) break;
      this.advance();
      left =
        operator === '?'
          ? this.choice(left, precedence, live)
          : this.operation(operator, left, precedence, live);
    }
    this.depth--;
    return left;
  }

  private operation(operator: string, left: Integer, precedence: number, live: boolean): Integer {
    if (operator === '&&' || operator === '||') {
      const needsRight = (left.value !== 0n) === (operator === '&&');
      return logical(operator, left, this.expression(precedence, live && needsRight));
    }
    const right = this.expression(precedence, live);
    if (live && right.value === 0n && (operator === '/' || operator === '%'))
      throw new DirectiveError('division by zero');
    return operator === ',' ? right : binary(operator, left, right);
  }

  private choice(condition: Integer, precedence: number, live: boolean): Integer {
    const holds = condition.value !== 0n;
    const first = this.expression(0, live && holds);
    this.expect(':');
    const second = this.expression(precedence - 1, live && !holds);
    const chosen = holds ? first : second;
    return integer(chosen.value, first.unsigned || second.unsigned, condition.doubtful || chosen.doubtful);
  }

  private operand(live: boolean): Integer {
    const { token } = this;
    if (!token) throw new DirectiveError('an operand is missing');
    if (token.kind !== 'symbol') {
      const value = this.primary(token);
      this.advance();
      return value;
    }
    this.advance();
    if (/^[-+!~]$/.test(token.text)) return unary(token.text, this.expression(Infinity, live));
    if (token.text !== '(') throw new DirectiveError(`'${token.text}' is not an operand`);
    const value = this.expression(0, live);
    this.expect(')');
    return value;
  }

  private primary({ kind, text }: Token): Integer {
    if (kind === 'number') return parseNumber(text);
    if (kind === 'character') return this.character(text);
    if (kind === 'string') throw new DirectiveError('a string is not an operand');
    if (text === 'defined') return this.defined();
    if (this.context.isOperator(text)) return this.context.apply(text, this.argumentOf(text));
    return (text === 'true' || text === 'false') && this.hasBooleans()
      ? truth(text === 'true')
      : this.context.valueOf(text);
  }

  private character(text: string): Integer {
    const { value, unsigned } = parseCharacter(text, (type) => this.isUnsigned(type));
    // Beyond ASCII, the bytes depend on the character sets of the source and of the program.
    return integer(value, unsigned, /^'.*[^\0-~]/.test(text) || !this.context.isAscii());
  }

  private defined(): Integer {
    const first = this.expander.nextUnexpanded();
    const name = first?.text === '(' ? this.expander.nextUnexpanded() : first;
    const isClosed = name === first || this.expander.nextUnexpanded()?.text === ')';
    if (name?.kind !== 'name' || !isClosed) throw new DirectiveError("'defined' needs a name");
    return this.context.defined(name.text);
  }

  private argumentOf(operator: string): string {
    if (this.expander.next()?.text !== '(') throw new DirectiveError(`${operator} needs an argument`);
    const takesHeader = FILE_OPERATORS.includes(operator);
    let expands = takesHeader || this.expandsArgument(operator);
    const tokens: Token[] = [];
    for (let depth = 0; ;) {
      const token = expands ? this.expander.next() : this.expander.nextUnexpanded();
      if (!token) throw new DirectiveError(`the argument of ${operator} is not closed`);
      if (token.text === ')' && depth === 0) break;
      depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
      // A header name written right here is one token to a compiler: `linux` in `<linux/fs.h>` is no macro.
      if (token.text === '<' && tokens.length === 0 && this.expander.isAtTopLevel) expands = false;
      tokens.push(token);
    }
    const argument = takesHeader ? headerNameOf(tokens) : tokens.map(({ text }) => text).join('');
    if (!argument) throw new DirectiveError(`the argument of ${operator} is not valid`);
    return argument;
  }

  /** clang takes a name as it is written, unless it is an attribute's. */
  private expandsArgument(operator: string): boolean {
    return operator.endsWith('_attribute') || (operator === '__has_builtin' && !this.isTrue('__clang__'));
  }

  private isTrue(name: string): boolean {
    return this.context.defined(name).value !== 0n;
  }

  private isUnsigned(type: 'char' | 'wchar_t'): boolean {
    if (type === 'char') return this.isTrue('__CHAR_UNSIGNED__');
    return this.context.macroNamed('__WCHAR_TYPE__')?.body.some(({ text }) => text === 'unsigned') ?? false;
  }

  /** `true` and `false` are keywords in C++ and since C23. */
  private hasBooleans(): boolean {
    const version = this.context.macroNamed('__STDC_VERSION__')?.body[0]?.text ?? '';
    return this.isTrue('__cplusplus') || parseInt(version) >= 202311;
  }
}
