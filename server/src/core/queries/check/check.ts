import { byPath, type File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Task } from '../../task';
import { cyclicIncludes } from './cyclic';
import { duplicateIncludes } from './duplicate';
import { forbiddenIncludes, type LayerRule } from './forbidden';
import { guardCollisions } from './guard-collision';
import { missingIncludes } from './missing';
import type { Finding, Problem, ProblemCode, Severity } from './problem';
import { misspelledIncludes } from './spelling';

export interface CheckOptions {
  readonly severities: Readonly<Record<ProblemCode, Severity>>;
  readonly rules: readonly LayerRule[];
}

type Check = (map: IncludeMap, file: File, rules: readonly LayerRule[]) => Finding[] | Task<Finding[]>;

const CHECKS: readonly (readonly [ProblemCode, Check])[] = [
  ['missing', missingIncludes],
  ['spelling', misspelledIncludes],
  ['duplicate', duplicateIncludes],
  ['guard-collision', guardCollisions],
  ['cycle', cyclicIncludes],
  ['forbidden', forbiddenIncludes],
];

/** In the order of the lines. */
export function* problemsIn(
  map: IncludeMap,
  file: File,
  { severities, rules }: CheckOptions,
): Task<Problem[]> {
  const problems: Problem[] = [];
  for (const [code, check] of CHECKS) {
    const severity = severities[code];
    if (severity === 'off') continue;
    const outcome = check(map, file, rules);
    for (const finding of Array.isArray(outcome) ? outcome : yield* outcome)
      problems.push({ ...finding, code, severity });
  }
  return problems.sort((a, b) => a.include.line - b.include.line);
}

export function* allProblems(map: IncludeMap, options: CheckOptions): Task<Problem[]> {
  const problems: Problem[][] = [];
  for (const file of map.files().sort(byPath)) {
    problems.push(yield* problemsIn(map, file, options));
    yield;
  }
  return problems.flat();
}
