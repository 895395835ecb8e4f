import { childPath } from '../core/files/paths';
import type { Programs } from './programs';

/** Absolute paths. A renamed file is one deleted and one added. */
export interface GitChanges {
  readonly modified: string[];
  readonly added: string[];
  readonly deleted: string[];
}

/** Its message is fit to show. */
export class GitError extends Error {}

const SECONDS = 120;

export class Git {
  constructor(private readonly programs: Programs) {}

  /** How the work tree that holds `folder` differs from a revision, untracked files included. */
  async changesSince(folder: string, revision = 'HEAD'): Promise<GitChanges> {
    const top = (await this.run(folder, ['rev-parse', '--show-toplevel'])).replace(/\n$/, '');
    const commit = await this.commitOf(top, revision);
    const changes: GitChanges = { modified: [], added: [], deleted: [] };
    const fields = commit
      ? await this.list(top, [
          'diff',
          '--name-status',
          '--no-renames',
          '--no-ext-diff',
          '--no-relative',
          '-z',
          commit,
          '--',
        ])
      : [];
    for (let index = 0; index + 1 < fields.length; index += 2) {
      const list =
        fields[index] === 'D' ? changes.deleted : fields[index] === 'A' ? changes.added : changes.modified;
      list.push(childPath(top, fields[index + 1]!));
    }
    const untracked = await this.list(top, [
      'ls-files',
      '--others',
      ...(commit ? [] : ['--cached']),
      '--exclude-standard',
      '-z',
    ]);
    for (const path of untracked) changes.added.push(childPath(top, path));
    return changes;
  }

  /** The files that git tracks although an ignore pattern matches them, relative to `folder`. */
  trackedButIgnored(folder: string): Promise<string[]> {
    return this.list(folder, ['ls-files', '--cached', '--ignored', '--exclude-standard', '-z']);
  }

  /** Only the hash goes into further commands. Undefined for HEAD before the first commit. */
  private async commitOf(top: string, revision: string): Promise<string | undefined> {
    const unknown = new GitError(`git knows no revision "${revision}" in ${top}`);
    if (revision.startsWith('-')) throw unknown;
    try {
      return (await this.run(top, ['rev-parse', '--verify', '--quiet', `${revision}^{commit}`])).trim();
    } catch {
      if (revision === 'HEAD') return undefined;
      throw unknown;
    }
  }

  private async list(folder: string, args: readonly string[]): Promise<string[]> {
    return (await this.run(folder, args)).split('\0').slice(0, -1);
  }

  private async run(folder: string, args: readonly string[]): Promise<string> {
    const git = this.programs.find('git');
    if (!git) throw new GitError('git is not installed, or not on PATH');
    // A repository's own configuration can name a monitor program, which git would start.
    const safely = ['--no-optional-locks', '-c', 'core.fsmonitor=false', ...args];
    const output = await this.programs
      .run(git, safely, { directory: folder, seconds: SECONDS })
      .catch((error: Error) => {
        throw new GitError(`git failed in ${folder}: ${error.message}`);
      });
    if (output.succeeded) return output.stdout;
    throw new GitError(`git failed in ${folder}: ${output.stderr.split('\n')[0]!.replace(/^fatal: /, '')}`);
  }
}
