import { LIMITS } from '../limits';
import { ASSEMBLY_MACRO } from '../linux';
import { type Declarations, type ReaderState, TooDeep } from './declarations';

interface Conditional {
  readonly start: ReaderState;
  /** Where the first branch that C can take has ended. */
  first: ReaderState | undefined;
  /** C never takes the present branch, or never takes a later one. */
  isSkipped: boolean;
  isSettled: boolean;
}

const OTHER_LANGUAGE = `(?:${ASSEMBLY_MACRO}|__ASSEMBLER__|__cplusplus)`;
const NEVER = new RegExp(
  `^(?:el)?if(?: 0|def ${OTHER_LANGUAGE}| defined (?:\\( )?${OTHER_LANGUAGE}(?: \\))?)$`,
);
const ALWAYS = new RegExp(
  `^(?:el)?if(?:ndef ${OTHER_LANGUAGE}| ! defined (?:\\( )?${OTHER_LANGUAGE}(?: \\))?)$`,
);

/** Starts each branch of an `#if` from the same place, and goes on from the end of the first that C can take. */
export class Branches {
  /** The text is under `#if 0`, or is for an assembler or for C++. */
  isSkipped = false;
  /** How many conditions that may be false are open. */
  depth = 0;
  private readonly open: Conditional[] = [];

  constructor(private readonly declarations: Declarations) {}

  /** `text` is the directive's tokens with a space between each two. */
  take(text: string): void {
    const { declarations, open } = this;
    const [isSkipped, isSettled] = [NEVER.test(text), ALWAYS.test(text)];
    const last = open.at(-1);
    if (open.length > LIMITS.nesting) throw new TooDeep();
    if (text.startsWith('if'))
      open.push({ start: copy(declarations.place), first: undefined, isSkipped, isSettled });
    else if (last) {
      // What a later branch leaves unfinished would otherwise be lost.
      if (last.first) declarations.suspend();
      else if (!last.isSkipped) last.first = declarations.place;
      const isEnd = text.startsWith('endif');
      declarations.place = isEnd ? (last.first ?? last.start) : copy(last.start);
      last.isSkipped = isSkipped || last.isSettled;
      last.isSettled ||= isSettled;
      if (isEnd) open.pop();
    }
    this.depth = open.filter((conditional) => !conditional.isSettled).length;
    this.isSkipped = open.some((conditional) => conditional.isSkipped);
  }
}

function copy({ bodies, statement, parentheses }: ReaderState): ReaderState {
  return { bodies: [...bodies], statement: [...statement], parentheses };
}
