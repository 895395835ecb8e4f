import { getOrCreate } from '../../collections';
import type { FileSystem, FolderEntry } from '../../files/file-system';
import type { File } from '../../files/nodes';
import { basename, childPath, dirname, isWithin, pathBelow, rebase } from '../../files/paths';
import { realPathOn } from '../../files/real-path';

/** A file or folder that is about to move. Both paths are real, but for their last step. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

/** The disk as it will be when a batch of moves is done. */
export class MovedFileSystem implements FileSystem {
  readonly caseSensitive: boolean;
  readonly windows: boolean;
  private readonly forward: Map<string, string>;
  private readonly backward: Map<string, string>;
  private readonly pathsAfter = new Map<File, string>();

  constructor(
    private readonly disk: FileSystem,
    moves: readonly Move[],
  ) {
    this.caseSensitive = disk.caseSensitive;
    this.windows = disk.windows;
    this.forward = new Map(moves.map(({ from, to }) => [from, to]));
    this.backward = new Map(moves.map(({ from, to }) => [to, from]));
  }

  pathAfter(path: string): string {
    return translate(path, this.forward);
  }

  pathOf(file: File): string {
    return getOrCreate(this.pathsAfter, file, () => this.pathAfter(file.path));
  }

  moves(file: File): boolean {
    return this.pathOf(file) !== file.path;
  }

  readFolder(path: string): FolderEntry[] {
    const before = translate(path, this.backward);
    const staying = this.entriesOf(before).filter(
      ({ name }) => this.pathAfter(childPath(before, name)) === childPath(path, name),
    );
    const entries = new Map(staying.map((entry) => [entry.name, entry]));
    for (const [to, from] of this.backward) {
      if (to === path || !isWithin(path, to)) continue;
      const [name = '', ...deeper] = pathBelow(path, to).split('/');
      const kind =
        deeper.length > 0
          ? 'folder'
          : this.entriesOf(dirname(from)).find((entry) => entry.name === basename(from))?.kind;
      if (kind && (deeper.length === 0 || !entries.has(name))) entries.set(name, { name, kind });
    }
    return [...entries.values()];
  }

  readFile<Result>(path: string, use: (bytes: Buffer) => Result, maxBytes?: number): Result {
    return this.disk.readFile(translate(path, this.backward), use, maxBytes);
  }

  /** A link does not follow what it leads to. */
  realPath(path: string): string | undefined {
    return realPathOn(this, path);
  }

  isFolder(path: string): boolean {
    const real = this.realPath(path);
    if (real === undefined) return false;
    const receives = [...this.backward.keys()].some((to) => isWithin(real, dirname(to)));
    return receives || this.disk.isFolder(translate(real, this.backward));
  }

  readLink(path: string): string | undefined {
    const before = translate(path, this.backward);
    return this.pathAfter(before) === path ? this.disk.readLink(before) : undefined;
  }

  identityOf(): undefined {
    return undefined;
  }

  settled(path: string): string | undefined {
    if ([...this.backward.keys()].some((to) => isWithin(path, to))) return path;
    const before = translate(path, this.backward);
    const real = this.pathAfter(before) === path ? this.disk.realPath(before) : undefined;
    return real === undefined ? undefined : this.pathAfter(real);
  }

  private entriesOf(folder: string): FolderEntry[] {
    return this.disk.realPath(folder) === undefined ? [] : this.disk.readFolder(folder);
  }
}

/** By the deepest of the moves that holds the path. */
function translate(path: string, moves: ReadonlyMap<string, string>): string {
  for (let place = path; ; place = dirname(place)) {
    const moved = moves.get(place);
    if (moved !== undefined) return rebase(path, place, moved);
    if (place === dirname(place)) return path;
  }
}
