import { setFlagsFromString } from 'node:v8';

const LESS_COPYING = [
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=60',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-loop-peeling',
];

/**
 * Our work is over within seconds, so V8's optimizing compiler takes about as much processor time as it saves.
 * When it copies less code into callers and out of loops it takes far less, and the code is as fast.
 *
 * It holds for the whole process. A worker calls it once it has started, since after a change of flags Node
 * cannot use the compiled form of its own modules.
 */
export function tuneEngine(): void {
  setFlagsFromString(LESS_COPYING.join(' '));
}
