/** What a file alone tells of its lines: most are used, and some stay for another reason. */
import { hardLinksOf, sameLineIn } from '../../context/other-paths';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { type Kept, kept, removableLinesIn, unknown } from '../../symbols/fixed-lines';
import { passesOn } from '../../symbols/offers';
import { readingsOf } from '../../symbols/reading/read';
import { includeLinesOf } from '../../symbols/reading/reading';
import type { Change } from '../../symbols/trial/changes';
import { describeUnread } from '../../symbols/trial/harm';
import { usesByLine } from '../../symbols/uses';
import type { Task } from '../../task';

export type Staying = { readonly kind: 'used' } | Kept;

export interface Sorted {
  readonly staying: Map<Include, Staying>;
  /** The rest, from the last line up. A line goes from all of a file's hard links, or from none. */
  readonly removals: Change[];
}

export function* sortLines(map: IncludeMap, file: File): Task<Sorted> {
  const twins = hardLinksOf(map, file);
  const staying = new Map<Include, Staying>();
  for (const each of [file, ...twins]) yield* noteStaying(map, each, staying);
  const removals: Change[] = [];
  for (const include of map
    .includesOf(file)
    .filter(({ state }) => state !== 'dead')
    .reverse()) {
    const lines = [include, ...twins.flatMap((twin) => sameLineIn(map, twin, include) ?? [])];
    const keeper = lines.find((line) => staying.has(line));
    if (!keeper) removals.push({ removed: lines, added: [] });
    for (const line of keeper ? lines.filter((each) => !staying.has(each)) : [])
      staying.set(line, kept(`${map.label(keeper!.file)} is a hard link to this file, and may need it`));
  }
  return { staying, removals };
}

function* noteStaying(map: IncludeMap, file: File, staying: Map<Include, Staying>): Task<void> {
  const includes = map.includesOf(file).filter(({ state }) => state !== 'dead');
  for (const reading of includes.length > 0 ? yield* readingsOf(map, file) : []) {
    const used = new Set([...usesByLine(reading).keys()].map(({ include }) => include));
    const removable = removableLinesIn(map, reading);
    const missing = includeLinesOf(reading.root)
      .flatMap(({ targets, isTaken }) => (isTaken || !reading.start.unit ? targets : []))
      .find(({ absence }) => absence === 'project');
    for (const include of includes) {
      const line = used.has(include) ? undefined : removable(include);
      if (!line) staying.set(include, { kind: 'used' });
      else if (staying.has(include)) continue;
      else if ('kind' in line) staying.set(include, line);
      else if (missing) staying.set(include, unknown(describeUnread(missing)));
      else if (!map.isSource(file) && line.targets.some((target) => passesOn(line, target)))
        staying.set(include, kept(`${file.name} passes it on to its includers`));
    }
    yield;
  }
}
