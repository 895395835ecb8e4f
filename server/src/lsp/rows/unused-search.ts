import { getOrCreate } from '../../core/collections';
import { inSlices } from '../../workspace/scheduling/slices';
import type { Workspace } from '../../workspace/workspace';
import { type Listed, listedFiles } from './file-lists';

const underWay = new Map<Workspace, Promise<Listed[]>>();

/** One search for all who ask. It starts again at each change of the map, so it stands aside until that is finished. */
export function searchUnused(workspace: Workspace): Promise<Listed[]> {
  return getOrCreate(underWay, workspace, () =>
    inSlices(listedFiles(workspace.map, 'unused'), {
      isCancelled: () => workspace.isDisposed,
      isPaused: () => workspace.phase !== 'ready',
    }).finally(() => underWay.delete(workspace)),
  );
}
