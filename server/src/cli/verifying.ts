/** Lets the compilers judge an edit before it is made. */
import { groupBy } from '../core/collections';
import type { IncludeMap } from '../core/map/include-map';
import type { Include } from '../core/map/records';
import { finish, type Task } from '../core/task';
import { countOf, formatNumber } from '../core/text';
import { Compilers } from '../workspace/build/compilers';
import { withCleanUp } from '../workspace/machine/interrupts';
import { systemPrograms } from '../workspace/machine/programs';
import { inSlices } from '../workspace/scheduling/slices';
import { type Verification, Verifier } from '../workspace/verification/verifier';
import { placeOf } from './commands/places';
import type { EditOptions } from './editing';
import { showProgress, tell } from './output';
import type { Session } from './session';

export interface VerifyOptions extends EditOptions {
  /** True with `--verify`, and false with `--no-verify`. */
  readonly verify?: boolean;
}

export interface Verified<Plan> {
  readonly plan: Plan;
  readonly verified: ReadonlySet<Include>;
}

export interface Planner<Plan> {
  /** The lines that a plan takes out, in the order in which they were judged. */
  linesOf(plan: Plan): readonly Include[];
  /** A plan with no more than these lines. One that stays may need another to stay too. */
  replan(lines: ReadonlySet<Include>): Task<Plan>;
}

const MOST_REASONS = 5;

/** An edit is verified unless the user says not to, and a mere list only when asked. */
export function verifies({ apply, patch, verify }: VerifyOptions): boolean {
  return verify ?? Boolean(apply || patch);
}

/** The plan without what a compiler objects to. For an edit with `--verify`, also without what none could try. */
export async function verifiedPlan<Plan>(
  session: Session,
  options: VerifyOptions,
  plan: Plan,
  planner: Planner<Plan>,
): Promise<Verified<Plan>> {
  const { map, workspace } = session;
  const { policy } = workspace.builds;
  const isStrict = Boolean(options.verify && (options.apply || options.patch));
  if (!verifies(options) || planner.linesOf(plan).length === 0) return { plan, verified: new Set() };
  if (!map.build || !policy) {
    tell(
      'warning: nothing was verified, since no build is known. With a compile database, the compiler checks each edit',
    );
    return { plan: isStrict ? finish(planner.replan(new Set())) : plan, verified: new Set() };
  }

  const compilers = new Compilers(policy, systemPrograms, map.tree.fileSystem, process.env);
  const verifier = new Verifier(map, await workspace.builds.units(), compilers, (done, total) =>
    showProgress(() => `Compiled ${formatNumber(done)} of ${countOf(total, 'source')}…`),
  );
  const verdicts = new Map<Include, Verification>();
  const passes = (line: Include): boolean => {
    const { kind } = verdicts.get(line)!;
    return kind === 'verified' || (kind === 'untried' && !isStrict);
  };
  // What is applied must be the very set that was compiled.
  const settle = async (current: Plan): Promise<Plan> => {
    const lines = planner.linesOf(current);
    for (const [line, verdict] of await verifier.verify(lines)) verdicts.set(line, verdict);
    return lines.every(passes)
      ? current
      : settle(await inSlices(planner.replan(new Set(lines.filter(passes)))));
  };
  const settled = await withCleanUp(
    () => settle(plan),
    () => verifier.dispose(),
  );
  const lines = new Set(planner.linesOf(settled));
  explain(
    map,
    [...verdicts].filter(([line]) => lines.has(line) || !passes(line)),
    isStrict,
  );
  return {
    plan: settled,
    verified: new Set([...lines].filter((line) => verdicts.get(line)!.kind === 'verified')),
  };
}

function explain(map: IncludeMap, verdicts: readonly [Include, Verification][], isStrict: boolean): void {
  const untried: string[] = [];
  for (const [line, verdict] of verdicts) {
    if (verdict.kind === 'refuted')
      tell(`warning: ${placeOf(map, line)} stays, since the compiler objects: ${verdict.reason}`);
    else if (verdict.kind === 'untried') untried.push(verdict.reason);
  }
  if (untried.length === 0) return;
  const reasons = [...groupBy(untried, String)].sort(([, a], [, b]) => b.length - a.length);
  const outcome = isStrict ? 'They stay' : 'With --verify, an edit leaves such lines alone';
  tell(`warning: ${countOf(untried.length, 'line')} could not be tried by the compiler. ${outcome}`);
  for (const [reason, { length }] of reasons.slice(0, MOST_REASONS))
    tell(`note: for ${countOf(length, 'line')}, ${reason}`);
}
