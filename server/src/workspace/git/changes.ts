import type { Changes } from '../../core/features/affected/changes';
import type { File } from '../../core/files/nodes';
import { isWithin } from '../../core/files/paths';
import { realPathOfEntry } from '../../core/files/real-path';
import { messageOf } from '../../core/text';
import type { Workspace } from '../workspace';
import { differencesSince } from './differences';
import { GitError } from './git';

/** What git says has changed in the workspace folders since a revision, or else since the last commit. */
export async function changesSince(workspace: Workspace, revision: string | undefined): Promise<Changes> {
  if (!workspace.isTrusted) throw new GitError('git is not run in a workspace that is not trusted');
  const { tree, layout } = workspace.map;
  const { git, fileSystem } = workspace.host;
  const outcomes = await Promise.allSettled(
    layout.roots.map(({ path }) => differencesSince(git, fileSystem, path, revision)),
  );
  const answers = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
  const failures = outcomes.flatMap((outcome) =>
    outcome.status === 'rejected' ? messageOf(outcome.reason) : [],
  );
  if (answers.length === 0) throw new GitError(failures[0] ?? 'no folder is open');

  const filesAt = (path: string): File[] => {
    const entry = tree.entryAt(path);
    if (entry?.kind === 'folder') return tree.files.filter((file) => isWithin(entry.path, file.path));
    return entry?.kind === 'file' ? [entry] : [];
  };
  const added = answers.flatMap((answer) => answer.added).flatMap(filesAt);
  return {
    files: [...added, ...answers.flatMap(({ modified }) => modified).flatMap(filesAt)],
    added,
    deleted: answers.flatMap(({ deleted }) => deleted).map((path) => realPathOfEntry(tree, path)),
    hasUnknownDeletions: answers.some(({ deletedFolders }) => deletedFolders.length > 0),
    caveats: [
      ...failures.map((failure) => `one folder's changes are left out: ${failure}`),
      ...answers.flatMap(({ caveats }) => caveats),
    ],
  };
}
