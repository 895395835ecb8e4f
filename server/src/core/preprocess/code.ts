/**
 * The form in which directives are run. A build enters headers a million times, and each object on the way to one
 * is a cache miss, so the operations of all files stand in one array of integers.
 */
import { grown } from '../collections';
import type { Expression } from './evaluator';
import type { Pragma } from './pragmas';
import type { Site } from './source';
import { Verdicts } from './verdicts';

/** An operation is four integers: one of these, a subject, an argument and a count. */
export const enum Op {
  /** `#define` and `#undef`. Gives `count` names, from the subject up, the values from the argument up. */
  Set,
  /** For these four, the argument is where to go on when the test fails. */
  IfDefined,
  IfUndefined,
  /** The opening test of a guard, which is never in doubt: nothing else defines that name. */
  IfUnguarded,
  /** Subject: an index into the expressions. */
  If,
  /** Ends a branch that ran. The argument is the end of its conditional. */
  Jump,
  /** Subject: an index into the sites. */
  Include,
  Shortcut,
  Once,
  /** Subject: an index into the pragmas. */
  Pragma,
  Opening,
}

export const OP_SIZE = 4;

/** What the Opening, with which each program starts, holds at these offsets. */
export const enum Opening {
  /** The id of the macro that guards the whole file, or -1. */
  Guard = 1,
  End = 2,
  /** The id of its source while a shortcut may enter it, or -1. */
  Source = 3,
}

/**
 * Most includes name a guarded file, as they did for the last unit. An Include and the two Shortcuts after it
 * hold, at these offsets, what it takes to skip or enter that file.
 */
export const enum Shortcut {
  Guard = 2,
  GuardDefinition = 3,
  /** The number of the Searcher with which the target was found. */
  Searcher = 5,
  Edge = 6,
  /** The start of the target's program, and where on the search path the target is. */
  Target = 7,
  Index = 9,
  Size = 12,
}

export class Code {
  /** Compiling a file may replace it with a larger one. */
  ops: Int32Array = new Int32Array(1024);
  length = 0;
  readonly expressions: Expression[] = [];
  readonly verdicts = new Verdicts();
  readonly sites: Site[] = [];
  readonly pragmas: Pragma[] = [];

  /** Returns the position of the new operation. */
  emit(op: Op, subject = 0, argument = 0, count = 1): number {
    const position = this.length;
    if ((this.length += OP_SIZE) > this.ops.length) this.ops = grown(this.ops, this.length);
    const { ops } = this;
    ops[position] = op;
    ops[position + 1] = subject;
    ops[position + 2] = argument;
    ops[position + 3] = count;
    return position;
  }

  /** Where the conditional of the test at `position` ends, after all its branches. */
  endOfConditional(position: number): number {
    const { ops } = this;
    const next = ops[position + 2]!;
    return ops[next - OP_SIZE] === Op.Jump ? ops[next - OP_SIZE + 2]! : next;
  }
}
