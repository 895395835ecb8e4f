import type { File } from '../../files/nodes';
import type { Include } from '../../map/records';
import type { Reading } from '../../symbols/reading/reading';
import type { Change, NewLine } from '../../symbols/trial/changes';

/** A step while it is being worked out: the lines to cut, and what each file has been given so far. */
export class Cut {
  readonly given = new Map<File, readonly NewLine[]>();

  constructor(
    readonly target: File,
    readonly lines: readonly Include[],
  ) {}

  get added(): NewLine[] {
    return [...this.given.values()].flat();
  }

  get addedIncludes(): number {
    return this.added.filter(({ declares }) => !declares).length;
  }

  /** As far as it bears on one reading. */
  changeFor({ byFile }: Reading): Change {
    const files =
      this.given.size < byFile.size
        ? [...this.given.keys()].filter((file) => byFile.has(file))
        : [...byFile.keys()];
    return { removed: this.lines, added: files.flatMap((file) => this.given.get(file) ?? []) };
  }
}
