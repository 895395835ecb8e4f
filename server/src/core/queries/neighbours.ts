import { distinct } from '../collections';
import type { File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { Marks } from '../marks';
import { contestOver, possibleIncludersOf } from './doubt/rivals';
import { amongTargets, FolderViewpoint, viewpointOf } from './doubt/viewpoint';
import { type Direction, forEachStep, reach, type Scope, type Walk, walkIn } from './reach';

/** A file that more units read is taken as the map has it for all, which is quicker. */
const FEW_UNITS = 32;

export interface Neighbours {
  readonly files: readonly File[];
  /** Connected only if an include means another file than our best guess, or we have none. */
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
  const walk = { ...walkIn(scope, direction), viewpoint: viewpointOf(map, file) };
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
  const possible = possibleIncludersOf(map, file);
  const seen = Marks.borrow(map.tree.files.length);
  map.edges.collectIncluderIds(file.id, seen);
  let files = 0;
  for (let index = 0; index < seen.count; index++) if (map.records.isCounted(seen.at(index))) files++;
  const countFurther = (includes: readonly Include[]): number =>
    includes.filter(({ file: { id } }) => seen.add(id) && map.records.isCounted(id)).length;
  return { files, possible: countFurther(possible), forced: countFurther(map.forcersOf(file)) };
}

interface Standing {
  readonly counts: IncluderCounts;
  /** How many files include it by a guess that has one of the rivals. */
  readonly contested: number;
  readonly rivals: readonly File[];
}

/** It is remembered, as an editor asks again after each key and a header may have thousands of includers. */
export function standingOf(map: IncludeMap, file: File): Standing {
  const compute = (): Standing => {
    const { fileCount, rivals } = contestOver(map, file);
    return { counts: countIncluders(map, file), contested: fileCount, rivals };
  };
  return map.memos.value(`standing ${file.id}`, compute, 'files');
}

/** Over every branch. The file that includes it has its say in which namesakes are meant. */
export function countTransitiveIncludes(map: IncludeMap, file: File, from: File): number {
  const units = map.build?.useOf(from)?.units ?? 0;
  const countFrom = (place: string, viewpoint?: () => Walk['viewpoint']): number =>
    map.memos.value(
      `includes ${file.id} ${place}`,
      () => reach(map, [file], { ...walkIn('all', 'includes'), viewpoint: viewpoint?.() }).length - 1,
    );
  if (units === 0 && map.isSource(from))
    return countFrom(from.folder.path, () => new FolderViewpoint(map, from.folder));
  return units > 0 && units <= FEW_UNITS
    ? countFrom(from.path, () => amongTargets(map, from))
    : countFrom('');
}

function adjacent(map: IncludeMap, file: File, walk: Walk): File[] {
  const files: File[] = [];
  forEachStep(map, file, walk, (next) => files.push(next));
  return distinct(files);
}

function keepReportable(map: IncludeMap, direction: Direction, files: File[]): File[] {
  return direction === 'includes' ? files : files.filter((file) => map.isWorkspaceFile(file));
}
