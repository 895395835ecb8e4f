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
