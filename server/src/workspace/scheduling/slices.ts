import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Task } from '../../core/task';

/** How long work may hold the thread before waiting requests get their turn. */
const SLICE_MILLISECONDS = 5;

/** Reading a request, queueing it and writing its answer each take turns of the event loop. An empty one costs little. */
const TURNS_FOR_A_REQUEST = 6;

let lastTurn = Promise.resolve();

/** Waits for a turn of the event loop that no other background work has, so that a request is answered between any two. */
export function nextTurn(): Promise<void> {
  return (lastTurn = lastTurn.then(async () => {
    for (let turn = 0; turn < TURNS_FOR_A_REQUEST; turn++) await setImmediate();
  }));
}

export class Cancelled extends Error {}

interface SliceOptions {
  readonly isCancelled?: () => boolean;
  readonly afterSlice?: () => void;
  /** For work that can wait: no further slice starts while this holds. */
  readonly isPaused?: () => boolean;
  readonly milliseconds?: number;
}

/** Runs a task without keeping the thread from other work. Rejects with Cancelled when it is no longer wanted. */
export async function inSlices<Result>(
  task: Task<Result>,
  { isCancelled, afterSlice, isPaused, milliseconds = SLICE_MILLISECONDS }: SliceOptions = {},
): Promise<Result> {
  for (;;) {
    const deadline = performance.now() + milliseconds;
    do {
      const step = task.next();
      if (step.done) return step.value;
    } while (performance.now() < deadline);
    afterSlice?.();
    await nextTurn();
    while (isPaused?.()) await setTimeout(SLICE_MILLISECONDS);
    if (isCancelled?.()) throw new Cancelled();
  }
}
