/** The form in which a file's includes reach the map: integers, which cross between threads without a copy. */
import type { Condition } from './condition';
import { type IncludeKeyword, KEYWORDS } from './keywords';
import type { MacroDigest } from './macro-digest';
import type { Span } from './positions';

/** The integers of one file, before those of its includes. */
export const enum Lead {
  Size,
  /** Indexes into the texts. */
  Guard,
  Problem,
  Includes,
  Count,
}

/** The integers of one include. Those from `Line` to `Branch` are its placement. */
export const enum Cell {
  Keyword,
  Dead,
  /** Indexes into the spellings, and into the texts, which hold a condition as JSON. */
  Spelling,
  Condition,
  Line,
  StartLine,
  StartColumn,
  EndLine,
  EndColumn,
  Branch,
  Count,
}

export const NO_TEXT = -1;

/** Files to scan, and the code page of each that has one. */
export interface ScanOrder {
  readonly paths: readonly string[];
  readonly charsets: readonly (string | undefined)[];
  /** Also digest their macros, which saves a question that will want those a second reading of every file. */
  readonly digestsMacros?: boolean;
}

/** The scans of some files. For each, `numbers` has a `Lead`, and then the `Cell`s of its includes. */
export interface ScanBatch {
  readonly numbers: Int32Array<ArrayBuffer>;
  readonly texts: readonly string[];
  /** If they were ordered, one for each file that could be read. */
  readonly macros?: readonly (MacroDigest | undefined)[];
  /** Those that its scanner has not sent before. */
  readonly spellings: readonly string[];
}

export interface FileScan {
  readonly size: number;
  readonly guard: string | undefined;
  /** Why the file could not be read. */
  readonly problem: string | undefined;
  readonly macros?: MacroDigest;
  /** Its includes lie in the batch's numbers from `start` to `end`. */
  readonly batch: ScanBatch;
  readonly start: number;
  readonly end: number;
  /** All that its scanner has sent. */
  readonly spellings: readonly string[];
}

/** Where an include stands. The span is that of the header name, delimiters and all. */
export interface Placement extends Span {
  /** The line of the `#`, from 0. */
  readonly line: number;
  /** Equal for the includes of one `#if` branch of a file. */
  readonly branch: number;
  readonly condition: Condition | undefined;
}

/** An include directive as it is written. */
export interface WrittenInclude extends Placement {
  readonly keyword: IncludeKeyword;
  /** `"a.h"`, `<a.h>`, or the macro text of a computed include. */
  readonly spelling: string;
  readonly dead: boolean;
}

/** `spellings` gathers those of one scanner's batches, which must come in order. */
export function splitBatch(batch: ScanBatch, spellings: string[] = []): FileScan[] {
  const { numbers } = batch;
  const scans: FileScan[] = [];
  for (const spelling of batch.spellings) spellings.push(spelling);
  for (let lead = 0, end; lead < numbers.length; lead = end) {
    const start = lead + Lead.Count;
    end = start + numbers[lead + Lead.Includes]! * Cell.Count;
    const guard = textAt(batch, lead + Lead.Guard);
    const problem = textAt(batch, lead + Lead.Problem);
    scans.push({
      size: numbers[lead + Lead.Size]!,
      guard,
      problem,
      macros: batch.macros?.[scans.length],
      batch,
      start,
      end,
      spellings,
    });
  }
  return scans;
}

export function textAt({ numbers, texts }: ScanBatch, position: number): string | undefined {
  return numbers[position] === NO_TEXT ? undefined : texts[numbers[position]!];
}

export function emptyScan(problem?: string): FileScan {
  const batch = { numbers: new Int32Array(0), texts: [], spellings: [] };
  return { size: 0, guard: undefined, problem, macros: undefined, batch, start: 0, end: 0, spellings: [] };
}

export function includeCountOf({ start, end }: FileScan): number {
  return (end - start) / Cell.Count;
}

export function placementIn({ batch, start }: FileScan, index: number): Placement {
  const { numbers } = batch;
  const at = start + index * Cell.Count;
  const condition = textAt(batch, at + Cell.Condition);
  return {
    condition: condition === undefined ? undefined : (JSON.parse(condition) as Condition),
    line: numbers[at + Cell.Line]!,
    startLine: numbers[at + Cell.StartLine]!,
    startColumn: numbers[at + Cell.StartColumn]!,
    endLine: numbers[at + Cell.EndLine]!,
    endColumn: numbers[at + Cell.EndColumn]!,
    branch: numbers[at + Cell.Branch]!,
  };
}

export function writtenIncludes(scan: FileScan): WrittenInclude[] {
  return Array.from({ length: includeCountOf(scan) }, (_, index) => {
    const cell = (offset: Cell): number => scan.batch.numbers[scan.start + index * Cell.Count + offset]!;
    return {
      keyword: KEYWORDS[cell(Cell.Keyword)] as IncludeKeyword,
      spelling: scan.spellings[cell(Cell.Spelling)]!,
      dead: cell(Cell.Dead) === 1,
      ...placementIn(scan, index),
    };
  });
}

/** Under the same conditions, wherever they stand. */
export function haveSameIncludes(first: FileScan, second: FileScan): boolean {
  if (includeCountOf(first) !== includeCountOf(second)) return false;
  const [ones, others] = [first.batch.numbers, second.batch.numbers];
  for (let one = first.start, other = second.start; one < first.end; one += Cell.Count, other += Cell.Count) {
    const isSame =
      ones[one + Cell.Keyword] === others[other + Cell.Keyword] &&
      ones[one + Cell.Dead] === others[other + Cell.Dead] &&
      first.spellings[ones[one + Cell.Spelling]!] === second.spellings[others[other + Cell.Spelling]!] &&
      textAt(first.batch, one + Cell.Condition) === textAt(second.batch, other + Cell.Condition);
    if (!isSame) return false;
  }
  return true;
}
