import type { File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import type { Task } from '../task';
import { type Candidate, candidateLines, Reason } from './candidates';
import { computedNames } from './computed-names';
import { workspaceContext } from './context';

/**
 * For a header that no line is known to include: every line that still could, in another build or through a macro.
 * It may read every file once.
 */
export function* linesThatCouldMean(map: IncludeMap, header: File): Task<Candidate[]> {
  if (map.kindOf(header) !== 'header' || !map.isWorkspaceFile(header)) return [];
  const computed = yield* computedNames(map);
  return candidateLines(header, workspaceContext(map), { upTo: Reason.OtherBuild, computed }).filter(
    ({ include: { file } }) => file !== header && map.isWorkspaceFile(file),
  );
}

export function countFilesOf(lines: readonly Candidate[]): number {
  return new Set(lines.map(({ include }) => include.file)).size;
}
