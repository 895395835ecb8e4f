import type { FileSystem } from '../../core/files/file-system';
import { childPath } from '../../core/files/paths';
import { messageOf } from '../../core/text';
import { type Git, GitError } from './git';

/** How a work tree differs from a commit. Paths are absolute, and a renamed file is one deleted and one added. */
export interface Differences {
  /** In these two, a folder stands for all that is in it. */
  readonly modified: string[];
  readonly added: string[];
  readonly deleted: string[];
  /** Submodules that are gone, and with them the list of their files. */
  readonly deletedFolders: string[];
  /** Where git could say less than which files changed. */
  readonly caveats: string[];
}

const SUBMODULE_MODE = '160000';
/** `dirty` overrules a submodule's `ignore` setting, and keeps git from starting a second git inside it. */
const DIFF =
  'diff --raw -z --no-abbrev --no-renames --no-relative --no-ext-diff --no-textconv --ignore-submodules=dirty';

/** The differences of the work tree that holds `folder`, with untracked files and the insides of submodules. */
export async function differencesSince(
  git: Git,
  fileSystem: FileSystem,
  folder: string,
  revision = 'HEAD',
): Promise<Differences> {
  const found: Differences = { modified: [], added: [], deleted: [], deletedFolders: [], caveats: [] };
  const visited = new Set<string>();

  async function compare(top: string, since: string): Promise<void> {
    if (visited.has(top)) throw new GitError(`git takes it for a part of ${top}`);
    visited.add(top);
    const commit = await git.commitOf(top, since);
    /** The commit to compare each submodule with; undefined for one that is new. */
    const submodules = new Map<string, string | undefined>();
    for (const entry of await git.list(top, ['ls-files', '--stage', '-z'])) {
      const path = childPath(top, entry.slice(entry.indexOf('\t') + 1));
      if (!commit) found.added.push(path);
      else if (entry.startsWith(SUBMODULE_MODE)) submodules.set(path, 'HEAD');
    }
    const fields = commit ? await git.listUnfiltered(top, [...DIFF.split(' '), commit, '--']) : [];
    for (let index = 0; index + 1 < fields.length; index += 2) {
      const [oldMode, , oldHash, , status] = fields[index]!.slice(1).split(' ');
      const path = childPath(top, fields[index + 1]!);
      if (oldMode === SUBMODULE_MODE) submodules.set(path, oldHash);
      else if (submodules.has(path)) submodules.set(path, undefined);
      else found[status === 'D' ? 'deleted' : status === 'A' ? 'added' : 'modified'].push(path);
    }
    for (const path of await git.list(top, ['ls-files', '--others', '--exclude-standard', '-z']))
      found.added.push(childPath(top, path));
    for (const [path, base] of submodules) await compareSubmodule(path, base);
  }

  async function compareSubmodule(path: string, base: string | undefined): Promise<void> {
    const isCheckedOut = fileSystem.realPath(childPath(path, '.git')) !== undefined;
    if (base === undefined) found.added.push(path);
    else if (isCheckedOut) {
      try {
        await compare(await git.topOf(path), base);
      } catch (error) {
        found.modified.push(path);
        found.caveats.push(`all of the submodule ${path} counts as changed: ${messageOf(error)}`);
      }
    } else if (base !== 'HEAD') {
      found.deletedFolders.push(path);
      found.caveats.push(
        `the files of the submodule ${path} are gone, so each missing include counts as changed`,
      );
    }
  }

  await compare(await git.topOf(folder), revision);
  return found;
}
