import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { type DirectiveList, readDirectives } from '../../scan/directives';
import type { Span } from '../../scan/positions';

export const SEVERITIES = ['off', 'hint', 'information', 'warning', 'error'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const DEFAULT_SEVERITIES = {
  missing: 'warning',
  spelling: 'warning',
  duplicate: 'warning',
  'guard-collision': 'warning',
  cycle: 'hint',
  forbidden: 'error',
} as const satisfies Record<string, Severity>;

export type ProblemCode = keyof typeof DEFAULT_SEVERITIES;

export const PROBLEM_CODES = Object.keys(DEFAULT_SEVERITIES) as ProblemCode[];

export const PROBLEM_MEANINGS: Record<ProblemCode, string> = {
  missing: "An include that the build executes is not on the build's search path.",
  spelling: 'The letter case or the backslashes of an include fail on Linux.',
  duplicate: 'A guarded header is included twice in one branch.',
  'guard-collision': 'A header is read as empty, because another has the same guard.',
  cycle: 'An include leads back to its own file.',
  forbidden: 'An include breaks a layering rule.',
};

export interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

export interface Finding {
  readonly include: Include;
  readonly message: string;
  readonly fixes?: readonly Fix[];
}

export interface Problem extends Finding {
  readonly code: ProblemCode;
  readonly severity: Exclude<Severity, 'off'>;
  /** Adds the comment that silences it. */
  readonly silencer?: Fix;
}

/** Whether the build may execute the include. */
export function mayRun({ state }: Include): boolean {
  return state === 'active' || state === 'unknown';
}

/** Reads a file in full, for the few checks that need more than the map keeps. Undefined if that fails. */
export function inspect<Result>(
  map: IncludeMap,
  file: File,
  use: (list: DirectiveList, source: Buffer) => Result,
): Result | undefined {
  return map.texts.read(file, (source) => use(readDirectives(source), source));
}
