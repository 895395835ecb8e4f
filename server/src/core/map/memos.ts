import type { Revisions, Topic } from '../revisions';
import type { Task } from '../task';

interface Memo {
  readonly task: Task<unknown>;
  readonly madeAt: number;
  finished: { readonly value: unknown } | undefined;
}

const MOST_MEMOS = 256;

/** Answers that hold until the links change, or a further topic that they name. */
export class Memos {
  private readonly current: () => Map<string, Memo>;

  constructor(private readonly revisions: Revisions) {
    this.current = revisions.cached('links', () => new Map());
  }

  /**
   * All who ask for one key advance one task, so the work of a cancelled request is not lost.
   * If the links change on the way, the task starts again.
   */
  *shared<Result>(key: string, start: () => Task<Result>, ...topics: Topic[]): Task<Result> {
    const askedAt = this.revisions.of(...topics);
    for (;;) {
      const memos = this.current();
      let memo = memos.get(key);
      if (!memo && memos.size >= MOST_MEMOS) memos.delete(memos.keys().next().value!);
      if (!memo || memo.madeAt < askedAt)
        memo = { task: start(), madeAt: this.revisions.of(...topics), finished: undefined };
      // Out of the table while it runs, so a task that throws is not kept; back in as the most recent.
      memos.delete(key);
      const step = memo.finished ? undefined : memo.task.next();
      if (step?.done) memo.finished = { value: step.value };
      memos.set(key, memo);
      if (memo.finished) return memo.finished.value as Result;
      yield;
    }
  }

  value<Result>(key: string, compute: () => Result, ...topics: Topic[]): Result {
    // eslint-disable-next-line require-yield -- a task of one step
    const start = function* (): Task<Result> {
      return compute();
    };
    return this.shared(key, start, ...topics).next().value as Result;
  }
}
