/** Decides conditions and computes the names of includes, by the macros that a reading has come to. */
import { type Integer, parseNumber, truth } from '../../preprocess/arithmetic';
import { DYNAMIC_MACROS } from '../../preprocess/evaluator';
import { Expander } from '../../preprocess/expander';
import { evaluate, type ExpressionContext, headerNameOf } from '../../preprocess/expression';
import type { Macro } from '../../preprocess/macro-table';
import { DirectiveError, LimitError, type Token } from '../../preprocess/tokens';
import { FILE_OPERATORS } from '../../preprocess/unit';
import type { Keyword } from '../../scan/keywords';
import type { Definition } from '../text/definition';
import type { MacroHistory } from '../text/macro-history';
import type { Vocabulary } from '../text/vocabulary';
import type { Start } from './start';

export interface ComputedNames {
  /** With their delimiters. That by the macros in force comes first. */
  readonly spellings: readonly (string | undefined)[];
  /** A flag has a say in it, so another build may name anything. */
  readonly isOpen: boolean;
}

export class Conditions implements ExpressionContext {
  /** Answers `__has_include` for the file that is being read. */
  exists: (spelling: string, isNext: boolean) => boolean = () => false;

  constructor(
    private readonly history: MacroHistory,
    private readonly vocabulary: Vocabulary,
    private readonly compiler: Start['compiler'],
    private readonly flags: ReadonlySet<Definition>,
  ) {}

  /** A condition that a compiler would reject does not hold. */
  holds(keyword: Keyword, tokens: readonly Token[]): boolean {
    if (keyword.endsWith('def'))
      return (this.defined(tokens[0]?.text ?? '').value !== 0n) !== keyword.endsWith('ndef');
    return attempt(() => evaluate(tokens, this).value !== 0n) ?? false;
  }

  /** By the macros in force, and then by each other definition of one of them. */
  namesOf(tokens: readonly Token[]): ComputedNames {
    const { history, vocabulary } = this;
    const met = new Set<number>();
    let isOpen = false;
    const spell = (override?: Definition): string | undefined => {
      const macroNamed = (text: string): Macro | undefined => {
        const name = vocabulary.numberOf(text);
        const definition = override?.name === name ? override : history.inForce(name);
        met.add(name);
        isOpen ||= this.flags.has(definition!);
        return definition?.macro;
      };
      return attempt(() => headerNameOf(Expander.of(tokens, { macroNamed }).rest()));
    };
    const spellings = [spell()];
    for (const name of met)
      for (const other of history.possible(name))
        if (other.hash !== history.inForce(name)?.hash) spellings.push(spell(other));
    return { spellings: [...new Set(spellings)], isOpen };
  }

  macroNamed(name: string): Macro | undefined {
    return this.history.inForce(this.vocabulary.numberOf(name))?.macro;
  }

  defined(name: string): Integer {
    const isBuiltIn =
      name.startsWith('_') && (DYNAMIC_MACROS.includes(name) || this.compiler.operators.includes(name));
    return truth(isBuiltIn || this.history.inForce(this.vocabulary.numberOf(name)) !== undefined);
  }

  isOperator(name: string): boolean {
    return /^__(?:has|is|building)_/.test(name) && this.compiler.operators.includes(name);
  }

  valueOf(): Integer {
    return truth(false);
  }

  isAscii(): boolean {
    return true;
  }

  apply(operator: string, argument: string): Integer {
    if (FILE_OPERATORS.includes(operator)) return truth(this.exists(argument, operator.endsWith('_next')));
    return parseNumber(this.compiler.answers.get(`${operator}(${argument})`) ?? '0');
  }
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof DirectiveError || error instanceof LimitError) return undefined;
    throw error;
  }
}
