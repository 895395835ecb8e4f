import { LIMITS } from '../limits';
import type { Macro } from './macro-table';
import { substitute } from './substitution';
import {
  createToken,
  DirectiveError,
  painted,
  respaced,
  type Token,
  tooDeeplyNested,
  tooManyTokens,
} from './tokens';

export interface MacroSource {
  macroNamed(name: string): Macro | undefined;
  /** Is told of each name that a macro replaces. */
  onExpand?(call: Token): void;
}

export interface Call {
  /** What it expands to. */
  readonly tokens: Token[];
  /** The index after its last written token. */
  readonly end: number;
}

/** What one step gives when it has only begun a macro's expansion. */
const ENTERED: Token = createToken('symbol', '', false);

interface Context {
  readonly tokens: readonly Token[];
  position: number;
  /** The macro whose expansion this is. It is not expanded again until the context ends. */
  readonly macro: Macro | undefined;
}

/** What the expansion of a directive shares with the expansions of the arguments inside it. */
interface Shared {
  readonly macros: MacroSource;
  readonly disabled: Set<Macro>;
  spent: number;
}

/** Expands macros one token at a time, so that a reader can take the operand of `defined` as it is written. */
export class Expander {
  private top: Context;
  private readonly outer: Context[] = [];

  static of(tokens: readonly Token[], macros: MacroSource): Expander {
    return new Expander(tokens, { macros, disabled: new Set(), spent: 0 }, 0);
  }

  /** Expands the macro call that starts at an index, and nothing after it. */
  static callAt(written: readonly Token[], start: number, macros: MacroSource): Call {
    const expander = Expander.of(written, macros);
    const base = expander.top;
    const tokens: Token[] = [];
    base.position = start;
    do {
      const token = expander.step()!;
      if (token !== ENTERED) tokens.push(token);
      expander.peek();
    } while (!expander.isAtTopLevel);
    return { tokens, end: base.position };
  }

  private constructor(
    tokens: readonly Token[],
    private readonly shared: Shared,
    private readonly depth: number,
  ) {
    if (depth > LIMITS.nesting) throw tooDeeplyNested();
    this.top = { tokens, position: 0, macro: undefined };
  }

  /** Whether the last token came from the directive itself and not out of a macro. */
  get isAtTopLevel(): boolean {
    return this.outer.length === 0;
  }

  next(): Token | undefined {
    for (;;) {
      const token = this.step();
      if (token !== ENTERED) return token;
    }
  }

  nextUnexpanded(): Token | undefined {
    const token = this.peek();
    if (token) this.top.position++;
    return token;
  }

  rest(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(); token; token = this.next()) tokens.push(token);
    return tokens;
  }

  private step(): Token | undefined {
    const token = this.nextUnexpanded();
    const macro =
      token?.kind === 'name' && !token.painted ? this.shared.macros.macroNamed(token.text) : undefined;
    if (!token || !macro) return token;
    if (this.shared.disabled.has(macro)) return painted(token);
    if (macro.parameters && this.peek()?.text !== '(') return token;
    this.shared.macros.onExpand?.(token);
    this.enter(macro, token);
    return ENTERED;
  }

  private peek(): Token | undefined {
    for (;;) {
      const { tokens, position, macro } = this.top;
      if (position < tokens.length) return tokens[position];
      if (!macro) return undefined;
      this.shared.disabled.delete(macro);
      this.top = this.outer.pop()!;
    }
  }

  private enter(macro: Macro, call: Token): void {
    const tokens = macro.parameters || !macro.isPlain ? this.substitute(macro, call) : macro.body.slice();
    if (tokens[0]) tokens[0] = respaced(tokens[0], call.spaced);
    this.spend(macro.parameters ? 1 : 1 + tokens.length);
    this.shared.disabled.add(macro);
    this.outer.push(this.top);
    this.top = { tokens, position: 0, macro };
  }

  private substitute(macro: Macro, call: Token): Token[] {
    const written = macro.parameters ? this.readArguments(macro, call) : [];
    const isShort = macro.variadic && written.length < macro.parameters!.length;
    if (isShort) written.push([]);
    const expanded: (readonly Token[])[] = [];
    return substitute(macro, {
      written,
      lacksRest: () => isShort || (written.length === 1 && !this.hasStandardCommas()),
      expanded: (index) => (expanded[index] ??= this.expandArgument(written[index]!)),
      spend: (count) => this.spend(count),
    });
  }

  private expandArgument(tokens: readonly Token[]): readonly Token[] {
    for (const { kind, text, painted } of tokens)
      if (kind === 'name' && !painted && this.shared.macros.macroNamed(text))
        return new Expander(tokens, this.shared, this.depth + 1).rest();
    return tokens;
  }

  /** By the standard, `F()` gives `F(...)` one empty argument. gcc keeps to that when it is strict, and so does clang in C. */
  private hasStandardCommas(): boolean {
    const has = (name: string): boolean => this.shared.macros.macroNamed(name) !== undefined;
    return has('__STRICT_ANSI__') && (!has('__clang__') || has('__STDC_VERSION__'));
  }

  private readArguments(macro: Macro, call: Token): Token[][] {
    const count = macro.parameters!.length;
    let argument: Token[] = [];
    const args = [argument];
    this.nextUnexpanded();
    for (let depth = 0; ;) {
      const token = this.nextUnexpanded();
      if (!token) throw new DirectiveError(`the call of ${call.text} is not closed`);
      const symbol = token.kind === 'symbol' ? token.text : '';
      if (symbol === ')' && depth === 0) break;
      depth += symbol === '(' ? 1 : symbol === ')' ? -1 : 0;
      if (symbol === ',' && depth === 0 && !(macro.variadic && args.length === count))
        args.push((argument = []));
      else argument.push(this.paintedIfDisabled(token));
      this.spend(1);
    }
    if (macro.variadic && args.length === count - 1) return args;
    const isEmptyCall = count === 0 && args.length === 1 && args[0]!.length === 0;
    if (args.length !== count && !isEmptyCall)
      throw new DirectiveError(`${call.text} takes ${count} arguments`);
    return args;
  }

  /** The macro's context may end before the argument is expanded, so the name is marked as it is read. */
  private paintedIfDisabled(token: Token): Token {
    if (token.kind !== 'name' || this.shared.disabled.size === 0) return token;
    const macro = this.shared.macros.macroNamed(token.text);
    return macro && this.shared.disabled.has(macro) ? painted(token) : token;
  }

  private spend(tokens: number): void {
    if ((this.shared.spent += tokens) > LIMITS.expansionTokens) throw tooManyTokens();
  }
}
