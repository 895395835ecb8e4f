/** One include that a unit executes. */
export interface TraceStep {
  readonly edge: number;
  /** The number of the step that entered the file which holds the line. */
  readonly parent: number;
  /** False when the target was not found, or was skipped by its guard. */
  entered: boolean;
}

/** The parent of the source's own lines. */
export const TOP = -1;

/** Far more than a tree can show. */
const MOST_STEPS = 200_000;

/** Notes all that one run of a unit includes, in order and with repeats, which its result does not keep. */
export class Trace {
  readonly steps: TraceStep[] = [];
  private readonly open = [TOP];

  execute(edge: number): void {
    if (this.steps.length < MOST_STEPS) this.steps.push({ edge, parent: this.open.at(-1)!, entered: false });
  }

  /** The target of the last step. */
  enter(): void {
    this.open.push(this.steps.length - 1);
    this.steps.at(-1)!.entered = true;
  }

  leave(): void {
    this.open.pop();
  }
}
