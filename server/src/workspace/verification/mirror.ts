import { existsSync, linkSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { editBytes, type LineEdit } from '../../core/edits/line-edits';
import type { File, Folder } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';

/**
 * A copy of some files under one folder. Each is at its own whole path and at those of the links to it, so that
 * its quoted includes find what they find in the tree.
 */
export class Mirror {
  /** The edits that each copy has, as text. */
  private readonly copies = new Map<File, string>();
  private readonly folders = new Set<Folder>();

  constructor(
    private readonly map: IncludeMap,
    readonly folderPath: string,
  ) {
    mkdirSync(folderPath);
  }

  /** From the root, so that `__FILE__` is the same in every mirror. */
  static pathOf(path: string): string {
    return `./${path.replace(/^\/+|(?<=^\w):/g, '')}`;
  }

  addFolder(folder: Folder): void {
    if (this.folders.has(folder)) return;
    this.folders.add(folder);
    if (folder.parent) this.addFolder(folder.parent);
    mkdirSync(this.copyOf(folder.path), { recursive: true });
    // Windows lets anyone make a junction. Other systems ignore the word.
    for (const { path } of this.map.filesByName.linksTo(folder))
      this.addLink(path, (link) => symlinkSync(this.copyOf(folder.path), link, 'junction'));
  }

  add(file: File, edits: readonly LineEdit[] = []): void {
    const state = edits.map(({ include, kind, text }) => `${include.line} ${kind} ${text}`).join();
    if (this.copies.get(file) === state) return;
    this.addFolder(file.folder);
    this.map.tree.fileSystem.readFile(file.path, (bytes) =>
      writeFileSync(
        this.copyOf(file.path),
        edits.length > 0 ? editBytes(bytes, edits, this.map.charsetOf(file)) : bytes,
      ),
    );
    this.copies.set(file, state);
    for (const { path } of this.map.filesByName.linksTo(file)) this.addPath(file, path);
  }

  /** A source with nothing in it, for a header that is forced in. */
  emptySource(): string {
    writeFileSync(join(this.folderPath, 'empty.c'), '');
    return 'empty.c';
  }

  /** Gives a copy one more path. A hard link needs no privilege on Windows, as a symbolic one does. */
  addPath(file: File, path: string): void {
    this.addLink(path, (link) => linkSync(this.copyOf(file.path), link));
  }

  private addLink(path: string, create: (link: string) => void): void {
    const link = this.copyOf(path);
    if (existsSync(link)) return;
    mkdirSync(dirname(link), { recursive: true });
    create(link);
  }

  private copyOf(path: string): string {
    return join(this.folderPath, Mirror.pathOf(path));
  }
}
