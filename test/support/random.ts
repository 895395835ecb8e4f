/** Every property test starts from this seed. `SEED=7 RUNS=50 npm test` tries other inputs, and 50 times as many. */
export const runs = (count) => ({
  seed: Number(process.env.SEED ?? 20261221),
  numRuns: count * Number(process.env.RUNS ?? 1),
});
