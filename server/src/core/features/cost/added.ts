/** The files that one source reads only because of one line. */
import { contextFrom, type IncludeContext, UnitContext } from '../../context/context';
import { nextFiles } from '../../context/hops';
import type { File } from '../../files/nodes';
import { reachInSteps } from '../../graph/walk';
import { query, slowQuery } from '../../map/memos';
import type { Include } from '../../map/records';
import type { Task } from '../../task';

export interface Added {
  readonly files: readonly File[];
  readonly bytes: number;
}

/** Of a source with several units, the first, which is the one that its lens and its tree show. */
export const contextOfFirstUnit = query(['links', 'files'], (outer: IncludeContext, source: File) => {
  const units = outer.map.build?.unitsOf(source) ?? [];
  return units.length > 1
    ? new UnitContext(outer.map, outer.scope, [units[0]!], source)
    : contextFrom(outer, source);
});

export function* addedBy(context: IncludeContext, line: Include): Task<Added> {
  const [all, rest] = [
    yield* readWithout(context, undefined),
    yield* readWithout(context, line.written ?? line),
  ];
  const files = [...all].filter((file) => !rest.has(file));
  return { files, bytes: files.reduce((sum, file) => sum + context.map.scanOf(file).size, 0) };
}

const readWithout = slowQuery(['links'], (context: IncludeContext, line: Include | undefined) => {
  const follows = (each: Include): boolean => each.state !== 'inactive' && (each.written ?? each) !== line;
  return reachInSteps([context.source!], nextFiles(context, 'includes', { forced: true, follows }));
});
