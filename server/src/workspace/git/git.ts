import { messageOf } from '../../core/text';
import type { Programs } from '../programs';

/** Its message is fit to show. */
export class GitError extends Error {}

const SECONDS = 120;

/** A repository's own configuration can name a monitor and hooks, which git would start. */
const NO_PROGRAMS = ['core.fsmonitor=false', 'core.hooksPath=/dev/null'];
/** A partial clone fetches what it lacks, through a program that its configuration can name. */
const NO_TRANSPORT = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none' };

/** Runs git so that it starts nothing that came with the repository. */
export class Git {
  constructor(private readonly programs: Programs) {}

  /** The top of the work tree that holds `folder`. */
  async topOf(folder: string): Promise<string> {
    return (await this.run(folder, ['rev-parse', '--show-toplevel'])).replace(/\n$/, '');
  }

  /** Only the hash goes into further commands. Undefined for HEAD before the first commit. */
  async commitOf(top: string, revision: string): Promise<string | undefined> {
    const unknown = new GitError(`git knows no revision "${revision}" in ${top}`);
    if (revision.startsWith('-')) throw unknown;
    try {
      return (await this.run(top, ['rev-parse', '--verify', '--quiet', `${revision}^{commit}`])).trim();
    } catch {
      if (revision === 'HEAD') return undefined;
      throw unknown;
    }
  }

  /** The files that git tracks although an ignore pattern matches them, relative to `folder`. */
  trackedButIgnored(folder: string): Promise<string[]> {
    return this.list(folder, ['ls-files', '--cached', '--ignored', '--exclude-standard', '-z']);
  }

  /** For a command that reads the files of the work tree, which git would pass through their filter programs. */
  async listUnfiltered(top: string, args: readonly string[]): Promise<string[]> {
    const keys = await this.list(top, ['config', '--list', '--name-only', '-z']);
    const filters = keys.filter((key) => /^filter\..*\.(?:clean|smudge|process|required)$/s.test(key));
    // `-c` ends the key at the first equals sign.
    const unnameable = filters.find((key) => key.includes('='));
    if (unnameable) throw new GitError(`git is not run in ${top}, since ${unnameable} cannot be turned off`);
    return this.list(top, [...filters.flatMap((key) => ['-c', `${key}=`]), ...args]);
  }

  /** The fields that a command with `-z` prints. */
  async list(folder: string, args: readonly string[]): Promise<string[]> {
    return (await this.run(folder, args)).split('\0').slice(0, -1);
  }

  private async run(folder: string, args: readonly string[]): Promise<string> {
    const git = this.programs.find('git');
    if (!git) throw new GitError('git is not installed, or not on PATH');
    const safely = ['--no-optional-locks', ...NO_PROGRAMS.flatMap((setting) => ['-c', setting]), ...args];
    const output = await this.programs
      .run(git, safely, { directory: folder, seconds: SECONDS, variables: NO_TRANSPORT })
      .catch((error: unknown) => {
        throw new GitError(`git failed in ${folder}: ${messageOf(error)}`);
      });
    if (output.succeeded) return output.stdout;
    throw new GitError(`git failed in ${folder}: ${output.stderr.split('\n')[0]!.replace(/^fatal: /, '')}`);
  }
}
