import { compareText, type NumberList } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { Doubt } from '../../preprocess/doubts';
import type { UnitResult } from '../../preprocess/report';
import type { UnitOrigin } from '../../preprocess/unit';

export interface UnitDependencies {
  readonly source: File;
  readonly origin: UnitOrigin;
  /** All that the unit opens but its source, as ascending indexes into the labels. */
  readonly files: Int32Array;
  readonly doubts: readonly Doubt[];
}

/** What each unit opens. The labels are sorted once, so that each unit sorts only integers. */
export function unitDependencies(
  map: IncludeMap,
  sources?: ReadonlySet<File>,
): { labels: string[]; units: UnitDependencies[] } {
  const { build } = map;
  if (!build) return { labels: [], units: [] };
  const sorted = build.files
    .map(({ file }, number) => ({ number, label: map.label(file) }))
    .sort((a, b) => compareText(a.label, b.label));
  const ranks = new Int32Array(sorted.length);
  sorted.forEach(({ number }, rank) => (ranks[number] = rank));
  const marks = new Int32Array((ranks.length >> 5) + 1);
  const units = build.units
    .filter((unit) => sources?.has(build.sourceOf(unit)) ?? true)
    .map((unit) => ({
      source: build.sourceOf(unit),
      origin: unit.origin,
      files: sortedRanks(unit.files.subarray(1), ranks, marks),
      doubts: unit.doubts,
    }));
  return { labels: sorted.map(({ label }) => label), units };
}

/** Sorts by setting a bit for each rank in `marks`, which it leaves clear again. */
function sortedRanks(files: NumberList, ranks: Int32Array, marks: Int32Array): Int32Array {
  for (let index = 0; index < files.length; index++) {
    const rank = ranks[files[index]!]!;
    marks[rank >> 5]! |= 1 << rank;
  }
  const sorted = new Int32Array(files.length);
  for (let word = 0, count = 0; word < marks.length; marks[word++] = 0) {
    for (let bits = marks[word]!; bits !== 0; bits &= bits - 1)
      sorted[count++] = 32 * word + 31 - Math.clz32(bits & -bits);
  }
  return sorted;
}

/** The source of each unit that opens a file, or that compiles one line of it. A source with two units is there twice. */
export function compiledInto(map: IncludeMap, file: File, line?: Include): File[] {
  const { build } = map;
  const taken = line && map.siteOf(line)?.takenEdges.filter(({ execution }) => execution === 'certain');
  const compilesLine = ({ edges }: UnitResult): boolean =>
    !line || (taken ?? []).some(({ number }) => edges.includes(number));
  return (
    build
      ?.unitsReading(file)
      .filter(compilesLine)
      .map((unit) => build.sourceOf(unit)) ?? []
  );
}
