import type { FileSystem, FolderEntry } from './file-system';
import { isWithin, pathBelow } from './paths';

/** The disk as the editor shows it: an open document exists, and its text wins over the saved file. */
export class OverlayFileSystem implements FileSystem {
  readonly caseSensitive: boolean;
  readonly windows: boolean;
  /** Text by real path. */
  readonly documents = new Map<string, string>();

  constructor(private readonly disk: FileSystem) {
    this.caseSensitive = disk.caseSensitive;
    this.windows = disk.windows;
  }

  readFolder(path: string): FolderEntry[] {
    const open = this.openEntries(path);
    if (open.size === 0) return this.disk.readFolder(path);
    const saved = this.disk.realPath(path) === undefined ? [] : this.disk.readFolder(path);
    for (const { name } of saved) open.delete(name);
    return [...saved, ...open.values()];
  }

  readFile<Result>(path: string, use: (bytes: Buffer) => Result, maxBytes?: number): Result {
    const text = this.documents.get(path);
    return text === undefined ? this.disk.readFile(path, use, maxBytes) : use(Buffer.from(text));
  }

  realPath(path: string): string | undefined {
    return this.disk.realPath(path);
  }

  private openEntries(folder: string): Map<string, FolderEntry> {
    const entries = new Map<string, FolderEntry>();
    for (const path of this.documents.keys()) {
      if (path === folder || !isWithin(folder, path)) continue;
      const [name = '', ...deeper] = pathBelow(folder, path).split('/');
      entries.set(name, { name, kind: deeper.length > 0 ? 'folder' : 'file' });
    }
    return entries;
  }
}
