/** What the preprocessor tells the map. Plain data that names files, edges and search paths by number. */
import type { NumberList } from '../collections';
import type { Method } from '../resolve/link';
import type { SearchPath } from '../resolve/search-path';
import type { Doubt } from './doubts';
import type { Language, UnitOrigin } from './unit';

/** `doubtful` ran on a guess. `skipped` did not run on that guess, but might have. */
export type Execution = 'certain' | 'doubtful' | 'skipped';

export const NO_FILE = -1;

/** One outcome of one directive, shared by all the units that have it. */
export interface Edge {
  readonly from: number;
  readonly siteKey: string;
  readonly execution: Execution;
  /** The header name as it was looked up: for a computed include, what it expanded to. */
  readonly spelling: string;
  readonly to: number;
  readonly root: string;
  readonly method: Method;
  /** Not found, although every folder that the compiler searches is known. */
  readonly certainlyMissing: boolean;
  /** The target is data for `#embed`, not text to preprocess. */
  readonly embeds: boolean;
}

export interface UnitResult {
  /** The unit's place in the configuration. */
  readonly unit: number;
  readonly origin: UnitOrigin;
  readonly language: Language;
  readonly isOptimized: boolean;
  /** The macros that its `-D` flags define. */
  readonly flagMacros: readonly string[];
  /** The names in the values of its `-D` flags. */
  readonly flagNames: readonly string[];
  readonly searchPath: number;
  /** All that it opens, the source first. Empty when the source is not there. */
  readonly files: NumberList;
  readonly edges: NumberList;
  /** It has no doubts. */
  readonly exact: boolean;
  readonly doubts: readonly Doubt[];
  /** A doubt may have changed any macro or folder, so that even a decided condition may be wrong. */
  readonly isUnbounded: boolean;
  /** Pairs of an edge whose target was emptied by its guard, and the other file that had defined the guard. */
  readonly collisions: readonly number[];
  /** The folded file names that `__has_include` asked about. */
  readonly probes: readonly string[];
  readonly problem: string | undefined;
}

/** The tables hold only what earlier reports did not. */
export interface BuildReport {
  readonly paths: readonly string[];
  /** The files that were decoded, each with its code page. */
  readonly charsets: readonly (readonly [number, string])[];
  readonly edges: readonly Edge[];
  readonly searchPaths: readonly SearchPath[];
  readonly results: readonly UnitResult[];
}
