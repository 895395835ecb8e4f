/**
 * The record of an edit that is under way: a folder with each file's old and new text, and a plan that says where
 * they belong. It is written before anything changes and removed last, so a killed run always leaves it behind.
 */
import type { Move } from '../../core/features/move/moved-file-system';
import {
  basename,
  childPath,
  dirname,
  fromWindows,
  isWithin,
  normalize,
  relativePath,
  resolvePath,
} from '../../core/files/paths';
import { about, type Files, inodeOf } from './file-calls';

export const JOURNAL_FOLDER = '.include-map-edit';
export const PLAN_FILE = 'include-map-edit.json';

export interface Plan {
  /** For each file, the paths of all its hard links that we know. */
  readonly files: readonly (readonly string[])[];
  readonly move?: Move;
  /** The folders that the move needs, outermost first. */
  readonly newFolders: readonly string[];
}

export type Side = 'old' | 'new';

/** Its paths start at the folder that holds the journal, so that the tree may be copied or mounted elsewhere. */
interface StoredPlan extends Plan {
  readonly version: 1;
  /** Of the journal's folder, to tell our own journal from one that came with the sources. */
  readonly inode: string | undefined;
}

const NOTHING: Plan = { files: [], newFolders: [] };

export class Journal {
  private constructor(
    readonly folder: string,
    readonly plan: Plan,
    private readonly files: Files,
  ) {}

  /** Leaves nothing behind if it fails. */
  static start(home: string, plan: Plan, texts: readonly Record<Side, Buffer>[], files: Files): Journal {
    const journal = new Journal(childPath(home, JOURNAL_FOLDER), plan, files);
    const { folder } = journal;
    // This fails if another run has begun to write meanwhile.
    about(folder, () => files.mkdirSync(folder));
    try {
      about(folder, () => files.writeFileSync(childPath(folder, '.gitignore'), '*\n'));
      for (const [index, text] of texts.entries())
        for (const side of ['old', 'new'] as const)
          about(`${plan.files[index]![0]}: no copy could be kept in ${folder}`, () =>
            files.writeFileSync(`${journal.spareFor(index)}.${side}`, text[side]),
          );
      const stored: StoredPlan = {
        version: 1,
        inode: inodeOf(folder, files),
        ...withPaths(plan, (path) => relativePath(home, path) ?? path),
      };
      about(folder, () => {
        files.writeFileSync(childPath(folder, 'draft'), JSON.stringify(stored, undefined, 2));
        files.renameSync(childPath(folder, 'draft'), childPath(folder, PLAN_FILE));
      });
      return journal;
    } catch (error) {
      journal.remove();
      throw error;
    }
  }

  /** With no plan in it, its run had not begun to change files, or had changed them all. */
  static open(folder: string, files: Files): Journal {
    const [home, path] = [dirname(folder), childPath(folder, PLAN_FILE)];
    if (!files.existsSync(path)) return new Journal(folder, NOTHING, files);
    return about(path, () => {
      const stored = JSON.parse(files.readFileSync(path, 'utf8')) as StoredPlan;
      if (stored.version !== 1) throw new Error('another version of include-map wrote it');
      const isOurs = stored.inode === inodeOf(folder, files);
      const plan = withPaths(stored, (each) => {
        const whole = normalize(resolvePath(home, each));
        if (isOurs || isAmongSources(whole, home, files)) return whole;
        throw new Error(`it was not written here, and would change ${each}`);
      });
      return new Journal(folder, plan, files);
    });
  }

  textOf(index: number, side: Side): Buffer {
    const path = `${this.spareFor(index)}.${side}`;
    return about(path, () => this.files.readFileSync(path));
  }

  /** A name that the file can have while it is written. Its two texts have this name and `.old` or `.new`. */
  spareFor(index: number): string {
    // A name has at most 255 bytes, and a character up to 4. The ending keeps a build from taking it for C.
    return childPath(this.folder, `${index}-${basename(this.plan.files[index]![0]!).slice(-50)}.file`);
  }

  remove(): void {
    this.files.rmSync(childPath(this.folder, PLAN_FILE), { force: true });
    this.files.rmSync(this.folder, { recursive: true, force: true });
  }
}

function withPaths({ files, move, newFolders }: Plan, convert: (path: string) => string): Plan {
  return {
    files: files.map((paths) => paths.map(convert)),
    move: move && { from: convert(move.from), to: convert(move.to) },
    newFolders: newFolders.map(convert),
  };
}

/** Whether a path stays under a folder and out of `.git`, also when its links are followed. */
function isAmongSources(path: string, home: string, files: Files): boolean {
  const realPathOf = (each: string): string =>
    files.existsSync(each)
      ? fromWindows(files.realpathSync(each))
      : childPath(realPathOf(dirname(each)), basename(each));
  const [real, top] = [realPathOf(path), realPathOf(home)];
  return isWithin(top, real) && !/\/\.git(?:\/|$)/i.test(real.slice(top.length));
}
