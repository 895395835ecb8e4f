import { getOrCreate, groupBy, NONE } from '../collections';
import type { Folder } from '../files/nodes';
import { basename, fold } from '../files/paths';
import type { Mention } from '../texts/mentions';

/** A file of the repository that a sparse checkout leaves off the disk. */
export interface AbsentFile {
  readonly path: string;
  /** The C files that it names, without their lines. Undefined when git does not have its text. */
  readonly mentions: readonly Mention[] | undefined;
}

/** The name of an absent file that stands for all of a folder's, when git could not list them. */
export const ANY_FILE = '…';

/** What belongs to the project and is not in the map. The workspace fills it in. */
export class UnseenFiles {
  /** The folders that could not be listed when they were walked. */
  readonly folders = new Set<Folder>();
  absent: readonly AbsentFile[] = NONE;
  private byName = new Map<string, AbsentFile[]>();
  private byMention = new Map<string, Map<Mention, AbsentFile[]>>();

  setAbsent(absent: readonly AbsentFile[]): void {
    this.absent = absent;
    this.byName = groupBy(absent, ({ path }) => fold(basename(path)));
    this.byMention = new Map();
    for (const file of absent) {
      for (const mention of file.mentions ?? NONE) {
        const alike = getOrCreate(
          this.byMention,
          mention.steps.at(-1)!,
          () => new Map<Mention, AbsentFile[]>(),
        );
        getOrCreate(alike, mention, () => []).push(file);
      }
    }
  }

  /** `key` is a folded file name. */
  absentNamed(key: string): readonly AbsentFile[] {
    return this.byName.get(key) ?? NONE;
  }

  /** The paths that end in the word, each with the absent files that hold it. */
  mentionsOf(word: string): Iterable<readonly [Mention, readonly AbsentFile[]]> {
    return this.byMention.get(word) ?? NONE;
  }
}
