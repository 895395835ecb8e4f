/**
 * Long work that yields wherever it may be paused. The core has no clock and no event loop, so the caller
 * chooses: the command line runs a task straight through, the server in slices between requests.
 */
export type Task<Result> = Generator<void, Result, void>;

/** Is told how far some work has come: that many of so many, of a thing such as a file. */
export type Progress = (done: number, total: number, noun: string) => void;

export function finish<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
