import { compareText } from '../collections';
import type { File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';

export interface UnitDependencies {
  readonly source: File;
  /** All that the unit opens but its source, as ascending indexes into the labels. */
  readonly files: Int32Array;
  readonly exact: boolean;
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
  const units = build.units
    .filter((unit) => sources?.has(build.sourceOf(unit)) ?? true)
    .map((unit) => {
      const files = unit.files.slice(1);
      for (let index = 0; index < files.length; index++) files[index] = ranks[files[index]!]!;
      return { source: build.sourceOf(unit), files: files.sort(), exact: unit.exact };
    });
  return { labels: sorted.map(({ label }) => label), units };
}

/** The source of each unit that opens a file. A source with two units is there twice. */
export function compiledInto(map: IncludeMap, file: File): File[] {
  const { build } = map;
  return build?.unitsReading(file).map((unit) => build.sourceOf(unit)) ?? [];
}
