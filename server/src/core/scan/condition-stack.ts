import { shorten } from '../text';
import { type Condition, constantValue, type Test } from './condition';
import { type Keyword, macroName } from './keywords';

interface Term {
  readonly test: Test;
  /** The term before it, outwards. */
  readonly outer: Term | undefined;
}

interface Branch {
  readonly id: number;
  readonly terms: Term | undefined;
  readonly dead: boolean;
  /** What is known when this branch is passed over for a later one. */
  readonly otherwise: Term | undefined;
  readonly restIsDead: boolean;
}

const TOP_LEVEL: Branch = { id: 0, terms: undefined, dead: false, otherwise: undefined, restIsDead: false };
const LONGEST_TERM = 300;
const MOST_TERMS = 12;

/** The `#if` branches that enclose the place that a scan has reached. */
export class ConditionStack {
  private readonly enclosing: Branch[] = [];
  private current = TOP_LEVEL;
  private branchCount = 0;

  /** Tells apart the branches of one file. */
  get branch(): number {
    return this.current.id;
  }

  get dead(): boolean {
    return this.current.dead;
  }

  /** A guard around the whole file is no condition at all. One with something outside it is marked as a guard. */
  open(keyword: Keyword, operand: string, guard?: 'whole' | 'partial'): void {
    const outer = this.current;
    this.enclosing.push(outer);
    const branch = this.branchFor(keyword, operand, outer.terms, outer.dead);
    const marked =
      guard === 'partial'
        ? { test: { ...branch.terms!.test, isGuard: true as const }, outer: outer.terms }
        : outer.terms;
    this.current = guard ? { ...branch, terms: marked } : branch;
  }

  get isAtTop(): boolean {
    return this.enclosing.length === 0;
  }

  alternate(keyword: Keyword, operand: string): void {
    if (this.enclosing.length === 0) return;
    this.current = this.branchFor(keyword, operand, this.current.otherwise, this.current.restIsDead);
  }

  close(): void {
    this.current = this.enclosing.pop() ?? TOP_LEVEL;
  }

  get condition(): Condition | undefined {
    let term = this.current.terms;
    if (!term) return undefined;
    const tests: Test[] = [];
    for (; term && tests.length < MOST_TERMS; term = term.outer) tests.unshift(term.test);
    return term ? { tests, isCut: true } : { tests };
  }

  private branchFor(keyword: Keyword, operand: string, outer: Term | undefined, dead: boolean): Branch {
    const id = ++this.branchCount;
    if (keyword === 'else') return { id, terms: outer, dead, otherwise: outer, restIsDead: true };
    const isMacro = keyword !== 'if' && keyword !== 'elif';
    const text = shorten(isMacro ? macroName(operand) : operand, LONGEST_TERM).replace(/\s+/g, ' ');
    const constant = isMacro ? undefined : constantValue(operand);
    return {
      id,
      terms: constant === true && !dead ? outer : { test: { keyword, operand: text, holds: true }, outer },
      dead: dead || constant === false,
      otherwise: constant === false ? outer : { test: { keyword, operand: text, holds: false }, outer },
      restIsDead: dead || constant === true,
    };
  }
}
