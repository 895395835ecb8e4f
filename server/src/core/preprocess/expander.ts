import { LIMITS } from '../limits';
import type { Macro } from './macro-table';
import { substitute } from './substitution';
import { DirectiveError, type Token, tooDeeplyNested, tooManyTokens } from './tokens';

export interface MacroSource {
  macroNamed(name: string): Macro | undefined;
}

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
  private readonly contexts: Context[];

  static of(tokens: readonly Token[], macros: MacroSource): Expander {
    return new Expander(tokens, { macros, disabled: new Set(), spent: 0 }, 0);
  }

  private constructor(
    tokens: readonly Token[],
    private readonly shared: Shared,
    private readonly depth: number,
  ) {
    if (depth > LIMITS.nesting) throw tooDeeplyNested();
    this.contexts = [{ tokens, position: 0, macro: undefined }];
  }

  /** Whether the last token came from the directive itself and not out of a macro. */
  get isAtTopLevel(): boolean {
    return this.contexts.length === 1;
  }

  next(): Token | undefined {
    for (;;) {
      const token = this.nextUnexpanded();
      const macro =
        token?.kind === 'name' && !token.painted ? this.shared.macros.macroNamed(token.text) : undefined;
      if (!token || !macro) return token;
      if (this.shared.disabled.has(macro)) return { ...token, painted: true };
      if (macro.parameters && this.peek()?.text !== '(') return token;
      this.enter(macro, token);
    }
  }

  nextUnexpanded(): Token | undefined {
    const token = this.peek();
    if (token) this.contexts.at(-1)!.position++;
    return token;
  }

  rest(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(); token; token = this.next()) tokens.push(token);
    return tokens;
  }

  private peek(): Token | undefined {
    for (;;) {
      const { tokens, position, macro } = this.contexts.at(-1)!;
      if (position < tokens.length || !macro) return tokens[position];
      this.shared.disabled.delete(macro);
      this.contexts.pop();
    }
  }

  private enter(macro: Macro, call: Token): void {
    const written = macro.parameters ? this.readArguments(macro, call) : [];
    const isShort = macro.variadic && written.length < macro.parameters!.length;
    if (isShort) written.push([]);
    const expanded: Token[][] = [];
    const tokens = substitute(macro, {
      written,
      lacksRest: () => isShort || (written.length === 1 && !this.hasStandardCommas()),
      expanded: (index) =>
        (expanded[index] ??= new Expander(written[index]!, this.shared, this.depth + 1).rest()),
      spend: (count) => this.spend(count),
    });
    if (tokens[0] && tokens[0].spaced !== call.spaced) tokens[0] = { ...tokens[0], spaced: call.spaced };
    this.spend(1);
    this.shared.disabled.add(macro);
    this.contexts.push({ tokens, position: 0, macro });
  }

  /** By the standard, `F()` gives `F(...)` one empty argument. gcc keeps to that when it is strict, and so does clang in C. */
  private hasStandardCommas(): boolean {
    const has = (name: string): boolean => this.shared.macros.macroNamed(name) !== undefined;
    return has('__STRICT_ANSI__') && (!has('__clang__') || has('__STDC_VERSION__'));
  }

  private readArguments(macro: Macro, call: Token): Token[][] {
    const count = macro.parameters!.length;
    const args: Token[][] = [[]];
    this.nextUnexpanded();
    for (let depth = 0; ;) {
      const token = this.nextUnexpanded();
      if (!token) throw new DirectiveError(`the call of ${call.text} is not closed`);
      if (token.text === ')' && depth === 0) break;
      depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
      if (token.text === ',' && depth === 0 && !(macro.variadic && args.length === count)) args.push([]);
      else args.at(-1)!.push(this.paintedIfDisabled(token));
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
    return macro && this.shared.disabled.has(macro) ? { ...token, painted: true } : token;
  }

  private spend(tokens: number): void {
    if ((this.shared.spent += tokens) > LIMITS.expansionTokens) throw tooManyTokens();
  }
}
