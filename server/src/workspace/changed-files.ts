import { isWithin } from '../core/files/paths';
import type { Changes } from '../core/queries/affected';
import { realPathOfEntry } from './documents';
import { GitError } from './git';
import type { Workspace } from './workspace';

/** What git says has changed in the workspace folders since a revision, or else since the last commit. */
export async function changesSince(workspace: Workspace, revision: string | undefined): Promise<Changes> {
  if (!workspace.isTrusted) throw new GitError('git is not run in a workspace that is not trusted');
  const { tree, layout, records } = workspace.map;
  const outcomes = await Promise.allSettled(
    layout.roots.map(({ path }) => workspace.host.git.changesSince(path, revision)),
  );
  const changes = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
  // Some of several folders may be no repository, but one must be.
  if (changes.length === 0)
    throw (
      outcomes.find((outcome) => outcome.status === 'rejected')?.reason ?? new GitError('no folder is open')
    );
  const added = changes.flatMap((change) => change.added);
  const files = [...added, ...changes.flatMap(({ modified }) => modified)].flatMap((path) => {
    const entry = tree.entryAt(path);
    // git names a changed submodule, but not the files in it.
    if (entry?.kind === 'folder')
      return records
        .members()
        .map(({ file }) => file)
        .filter((file) => isWithin(entry.path, file.path));
    return entry?.kind === 'file' ? entry : [];
  });
  return {
    files,
    added,
    deleted: changes.flatMap(({ deleted }) => deleted).map((path) => realPathOfEntry(tree, path)),
  };
}
