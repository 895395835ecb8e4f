import type { File } from '../../core/files/nodes';
import { childPath } from '../../core/files/paths';
import type { Workspace } from '../workspace';
import { GitError } from './git';

/** How many of the last commits changed each file, under whatever name it had then. Throws a GitError with no history. */
export async function commitCounts(
  { map, host, isTrusted }: Workspace,
  root: string,
  commits: number,
): Promise<Map<File, number>> {
  if (!isTrusted) throw new GitError('git is not run in a workspace that is not trusted');
  const { git } = host;
  const top = await git.topOf(root);
  if (!(await git.commitOf(top, 'HEAD'))) throw new GitError(`${top} has no commits yet`);
  const options = [
    '--format=',
    '--name-status',
    '--find-renames',
    '--no-ext-diff',
    '--no-textconv',
    '--no-show-signature',
    '-z',
  ];
  const fields = await git.list(top, [
    '-c',
    'log.showroot=true',
    'log',
    `--max-count=${commits}`,
    '--no-merges',
    ...options,
  ]);
  /** The newest commit comes first, so each old name can be led to today's. Null once the file had not been made yet. */
  const today = new Map<string, string | null>();
  const counts = new Map<File, number>();
  for (let index = 0; index < fields.length;) {
    const status = fields[index++]!.trim();
    const old = /^[RC]/.test(status) ? fields[index++]! : undefined;
    const path = fields[index++]!;
    const current = today.has(path) ? today.get(path)! : path;
    if (old !== undefined || status === 'A') today.set(path, null);
    if (old !== undefined) today.set(old, current);
    const file = current === null || status === 'R100' ? undefined : map.tree.fileAt(childPath(top, current));
    if (file) counts.set(file, (counts.get(file) ?? 0) + 1);
  }
  return counts;
}
