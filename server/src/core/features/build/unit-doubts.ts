import { getOrCreate } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { query } from '../../map/memos';
import type { Doubt } from '../../preprocess/doubts';

export interface CountedDoubt extends Doubt {
  readonly units: number;
}

/** Why units are not exact, the most common reason first: all units, or those that read a file. */
export const commonDoubts = query(['links'], (map: IncludeMap, file?: File): CountedDoubt[] => {
  const inexact = map.build?.units.some(({ exact }) => !exact) ? map.build : undefined;
  const counts = new Map<string, Doubt & { units: number }>();
  for (const { doubts } of (file ? inexact?.unitsReading(file) : inexact?.units) ?? [])
    for (const doubt of doubts) getOrCreate(counts, doubt.text, () => ({ ...doubt, units: 0 })).units++;
  return [...counts.values()].sort((a, b) => b.units - a.units);
});
