/** Lets the compilers judge an edit before it is made. */
import { groupBy } from '../core/collections';
import type { IncludeMap } from '../core/map/include-map';
import type { Change } from '../core/symbols/trial/changes';
import { countOf, formatNumber } from '../core/text';
import { Compilers } from '../workspace/build/compilers';
import { withCleanUp } from '../workspace/machine/interrupts';
import { systemPrograms } from '../workspace/machine/programs';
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
  /** Of the plan's changes. Undefined if no compiler was to be asked. */
  readonly verified: ReadonlySet<Change> | undefined;
}

export interface Planner<Plan, Each extends Change> {
  /** What users call a change. */
  readonly noun: string;
  /** In the order in which they were planned, and the same objects each time. */
  changesOf(plan: Plan): readonly Each[];
  /** A plan without some of its changes, each of which comes with the reason. Others may rest on those. */
  without(plan: Plan, passed: readonly Each[], dropped: ReadonlyMap<Each, string>): Plan | Promise<Plan>;
}

const MOST_REASONS = 5;

/** An edit is verified unless the user says not to, and a mere list only when asked. */
export function verifies({ apply, patch, verify }: VerifyOptions): boolean {
  return verify ?? Boolean(apply || patch);
}

/** Undefined, with a warning, if there is no compiler to ask. */
export async function withVerifier<Result>(
  { map, workspace }: Session,
  use: (verifier: Verifier) => Promise<Result>,
): Promise<Result | undefined> {
  const { policy } = workspace.builds;
  if (!map.build || !policy) {
    tell(
      'warning: nothing was verified, since no build is known. With a compile database, the compiler checks each edit',
    );
    return undefined;
  }
  const compilers = new Compilers(policy, systemPrograms, map.tree.fileSystem, process.env);
  const verifier = new Verifier(map, await workspace.builds.units(), compilers, (done, total) =>
    showProgress(() => `Compiled ${formatNumber(done)} of ${countOf(total, 'file')}…`),
  );
  return withCleanUp(
    () => use(verifier),
    () => verifier.dispose(),
  );
}

/** The plan without what a compiler objects to. For an edit with `--verify`, also without what none could try. */
export async function verifiedPlan<Plan, Each extends Change>(
  session: Session,
  options: VerifyOptions,
  plan: Plan,
  planner: Planner<Plan, Each>,
): Promise<Verified<Plan>> {
  const isStrict = Boolean(options.verify && (options.apply || options.patch));
  if (!verifies(options)) return { plan, verified: undefined };
  if (planner.changesOf(plan).length === 0) return { plan, verified: new Set() };
  const dropped: [Each, Verification][] = [];
  const passes = ({ kind }: Verification): boolean =>
    kind === 'verified' || (kind === 'untried' && !isStrict);
  // What is applied must be the very set that was compiled.
  const settle = async (verifier: Verifier, current: Plan): Promise<Verified<Plan>> => {
    const verdicts = [...(await verifier.verify(planner.changesOf(current)))];
    const failing = verdicts.filter(([, verdict]) => !passes(verdict));
    dropped.push(...failing);
    if (failing.length > 0) {
      const reasons = new Map(failing.map(([change, verdict]) => [change, describe(verdict)]));
      return settle(
        verifier,
        await planner.without(
          current,
          verdicts.flatMap(([change, verdict]) => (passes(verdict) ? [change] : [])),
          reasons,
        ),
      );
    }
    explain(session.map, [...dropped, ...verdicts], planner.noun, isStrict);
    return {
      plan: current,
      verified: new Set(verdicts.flatMap(([change, { kind }]) => (kind === 'verified' ? [change] : []))),
    };
  };
  const settled = await withVerifier(session, (verifier) => settle(verifier, plan));
  if (settled || !isStrict) return settled ?? { plan, verified: new Set() };
  const reasons = new Map(planner.changesOf(plan).map((change) => [change, 'no compiler could try it']));
  return { plan: await planner.without(plan, [], reasons), verified: new Set() };
}

function describe(verdict: Verification): string {
  return verdict.kind === 'refuted' ? `the compiler objects: ${verdict.reason}` : 'no compiler could try it';
}

function explain(
  map: IncludeMap,
  verdicts: readonly (readonly [Change, Verification])[],
  noun: string,
  isStrict: boolean,
): void {
  const untried: string[] = [];
  for (const [
    {
      removed: [cut],
      added: [added],
    },
    verdict,
  ] of verdicts) {
    const subject = cut
      ? `${placeOf(map, cut)} stays`
      : `${map.label(added!.file)} does not get ${added!.name.spelling}`;
    if (verdict.kind === 'refuted') tell(`warning: ${subject}, since ${describe(verdict)}`);
    else if (verdict.kind === 'untried') untried.push(verdict.reason);
  }
  if (untried.length === 0) return;
  const reasons = [...groupBy(untried, String)].sort(([, a], [, b]) => b.length - a.length);
  const outcome = isStrict ? 'They stay as they are' : `With --verify, an edit leaves such ${noun}s alone`;
  tell(`warning: ${countOf(untried.length, noun)} could not be tried by the compiler. ${outcome}`);
  for (const [reason, { length }] of reasons.slice(0, MOST_REASONS))
    tell(`note: for ${countOf(length, noun)}, ${reason}`);
}

/** "verified" or "not tried", if a compiler was to be asked. */
export function markOf(verified: Verified<unknown>['verified'], change: Change): string | undefined {
  return verified && (verified.has(change) ? 'verified' : 'not tried');
}
