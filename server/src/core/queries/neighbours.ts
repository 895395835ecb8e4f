import { distinct } from '../collections';
import type { File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import { type Direction, forEachStep, reach, type Scope, type Walk, walkIn } from './reach';

export interface Neighbours {
  readonly files: readonly File[];
  /** Connected only if an ambiguous include goes this way. */
  readonly possible: readonly File[];
  /** Connected by `-include` alone, which is no include directive. */
  readonly forced: readonly File[];
}

/** The workspace files that include a file, or the files that it includes. */
export function neighbours(
  map: IncludeMap,
  file: File,
  direction: Direction,
  scope: Scope,
  transitive = false,
): Neighbours {
  const walk = walkIn(scope, direction);
  const find = (how: Walk): File[] =>
    keepReportable(map, direction, transitive ? reach(map, [file], how).slice(1) : adjacent(map, file, how));
  const files = find(walk);
  const certain = new Set(files);
  const beyond = (how: Walk): File[] => find(how).filter((other) => !certain.has(other));
  return {
    files,
    possible: beyond({ ...walk, possible: true }),
    forced: map.build ? beyond({ ...walk, forced: true }) : [],
  };
}

export interface IncluderCounts {
  readonly files: number;
  readonly possible: number;
  readonly forced: number;
}

/** The numbers of `neighbours(map, file, 'includers', 'all')`, without its lists. */
export function countIncluders(map: IncludeMap, file: File): IncluderCounts {
  const seen = new Set<File>();
  const [files = 0, possible = 0, forced = 0] = [
    map.includersOf(file),
    map.possibleIncludersOf(file),
    map.forcersOf(file),
  ].map((includes) => {
    const before = seen.size;
    for (const include of includes) if (map.isWorkspaceFile(include.file)) seen.add(include.file);
    return seen.size - before;
  });
  return { files, possible, forced };
}

export function countTransitive(map: IncludeMap, file: File, direction: Direction): number {
  return map.memos.value(`count ${direction} ${file.id}`, () => {
    return keepReportable(map, direction, reach(map, [file], walkIn('all', direction)).slice(1)).length;
  });
}

function adjacent(map: IncludeMap, file: File, walk: Walk): File[] {
  const files: File[] = [];
  forEachStep(map, file, walk, (next) => files.push(next));
  return distinct(files);
}

function keepReportable(map: IncludeMap, direction: Direction, files: File[]): File[] {
  return direction === 'includes' ? files : files.filter((file) => map.isWorkspaceFile(file));
}
