import type { Entry } from '../../files/nodes';
import type { Include } from '../../map/records';

export interface Rewrite {
  readonly include: Include;
  /** The new header name, with its delimiters. */
  readonly spelling: string;
}

/**
 * Those that are surest to break come first. A `guess` is taken for a moved file, and a `doubt` only may mean
 * one. `line` is any other that cannot be made right.
 */
export const HAZARD_KINDS = [
  'line',
  'guess',
  'build',
  'link',
  'outside',
  'unseen',
  'computed',
  'generated',
  'doubt',
] as const;
export type HazardKind = (typeof HAZARD_KINDS)[number];

/** Something that a move may break, and that we leave to the user. */
export interface Hazard {
  readonly kind: HazardKind;
  readonly file: Entry;
  /** From 0. A link has none, nor has a header that is left behind. */
  readonly line: number | undefined;
  /** The name or path as it is written there, and the same with any delimiters. Empty if the file was not read. */
  readonly name: string;
  readonly spelling: string;
  readonly reason: string;
  /** For a `guess`: the edit that is right if the guess is. */
  readonly offer?: Rewrite;
}

/** `a.c:3: "a.h" is left as it is: …`, without the path. */
export function describeHazard({ line, spelling, reason }: Hazard): string {
  return `${line === undefined ? '' : `:${line + 1}`}: ${spelling && `${spelling} is left as it is: `}${reason}`;
}

export function hazardAt({ file, line, name }: Include, kind: HazardKind, reason: string): Hazard {
  return { kind, file, line, name: name.text, spelling: name.spelling, reason };
}
