/** What the preprocessor tells the map. Plain data that names files, edges and search paths by number. */
import type { NumberList } from '../collections';
import type { SearchPath } from '../resolve/search-path';
import type { Doubt } from './doubts';
import type { PackedEdges } from './edge';
import type { CompilerFacts, Language, MacroFlag, UnitOrigin } from './unit';

export interface UnitResult {
  /** The unit's place in the configuration. */
  readonly unit: number;
  readonly origin: UnitOrigin;
  readonly language: Language;
  readonly isOptimized: boolean;
  /** What is defined before its first line: by its compiler, and then by its flags. */
  readonly compiler: Pick<CompilerFacts, 'macros' | 'operators' | 'answers' | 'isClang'>;
  readonly flagMacros: readonly MacroFlag[];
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
  readonly edges: PackedEdges;
  readonly searchPaths: readonly SearchPath[];
  readonly results: readonly UnitResult[];
}
