import { getOrCreate } from '../collections';
import { messageOf } from '../text';
import { type EntryKind, type FileSystem, isRealFolder } from './file-system';
import { type Entry, File, Folder, type OtherEntry } from './nodes';
import { basename, childPath, dirname, driveOf, fold, normalize } from './paths';

/** A file, and the folder in which its last name was found: for a linked file, the link's folder. */
export interface Located {
  readonly file: File;
  readonly holder: Folder;
}

export interface Relisting {
  readonly added: Entry[];
  readonly removed: Entry[];
}

/**
 * The disk's folders, each read once when first needed, so that looking for a header costs no system call.
 * This is the one place where paths become Files.
 */
export class FileTree {
  /** By id. */
  readonly files: File[] = [];
  private readonly drives = new Map<string, Folder>();
  private readonly folderNodes = new Map<string, Folder>();
  private readonly foldersByPath = new Map<string, Folder | null>();
  private readonly unreadable = new Map<Folder, string>();
  /** The real path of each link when it was first followed. A link that leads elsewhere now is a new entry. */
  private readonly linkPaths = new Map<Entry, string | undefined>();
  private readonly linkTargets = new Map<Entry, Entry | null>();

  constructor(
    readonly fileSystem: FileSystem,
    private readonly onUnreadable: (path: string, cause: string) => void = () => undefined,
  ) {}

  list(folder: Folder): ReadonlyMap<string, Entry> {
    if (folder.entries) return folder.entries;
    folder.entries = new Map();
    folder.identity = this.fileSystem.identityOf(folder.path);
    for (const { name, kind } of this.read(folder))
      folder.entries.set(name, this.arrival(folder, name, kind));
    return folder.entries;
  }

  /** The entry of that name. `lenient` ignores letter case, as the disks of Windows and macOS always do. */
  child(folder: Folder, name: string, lenient = false): Entry | undefined {
    const entries = this.list(folder);
    const exact = entries.get(name);
    if (exact || (this.fileSystem.caseSensitive && !lenient)) return exact;
    folder.byFoldedName ??= new Map([...entries.keys()].sort().map((key) => [fold(key), entries.get(key)!]));
    return folder.byFoldedName.get(fold(name));
  }

  /** What a link leads to, undefined if nothing; any other entry itself. */
  follow(entry: Entry | undefined): Entry | undefined {
    if (entry?.kind !== 'link') return entry;
    if (!this.linkTargets.has(entry)) {
      // The placeholder ends the search if the disk changed and the real path now passes this link again.
      this.linkTargets.set(entry, null);
      const real = this.fileSystem.realPath(entry.path);
      if (!this.linkPaths.has(entry)) this.linkPaths.set(entry, real);
      if (real !== undefined) this.linkTargets.set(entry, this.walk(real) ?? null);
    }
    return this.linkTargets.get(entry) ?? undefined;
  }

  /** The file that the steps lead to from `start`. */
  locate(start: Folder, steps: readonly string[], lenient = false): Located | undefined {
    let holder: Folder = start;
    const last = steps.length - 1;
    for (let index = 0; index < last; index++) {
      const next = this.step(holder, steps[index]!, lenient);
      if (next?.kind !== 'folder') return undefined;
      holder = next;
    }
    const file = last < 0 ? undefined : this.step(holder, steps[last]!, lenient);
    return file?.kind === 'file' ? { file, holder } : undefined;
  }

  step(folder: Folder, name: string, lenient = false): Entry | undefined {
    if (name === '..') return folder.parent ?? folder;
    return name === '.' || name === '' ? folder : this.follow(this.child(folder, name, lenient));
  }

  /** What is at an absolute path, with links followed. */
  entryAt(path: string, lenient = false): Entry | undefined {
    const found = this.walk(this.fileSystem.windows ? normalize(path) : path, lenient);
    if (found || !this.fileSystem.windows) return found;
    // Short names such as PROGRA~1 are in no listing.
    const real = this.fileSystem.realPath(path);
    return real === undefined ? undefined : this.walk(real);
  }

  fileAt(path: string): File | undefined {
    return this.locateAt(path)?.file;
  }

  locateAt(path: string, lenient = false): Located | undefined {
    const holder = this.folderAt(dirname(path)) ?? (lenient ? this.entryAt(dirname(path), true) : undefined);
    return holder?.kind === 'folder' ? this.locate(holder, [basename(path)], lenient) : undefined;
  }

  folderAt(path: string): Folder | undefined {
    const folder = getOrCreate(this.foldersByPath, path, () => {
      const entry = this.entryAt(path);
      return entry?.kind === 'folder' ? entry : null;
    });
    return folder ?? undefined;
  }

  /** The File of a real path, whether or not it is on disk. Reads no folder. */
  fileNode(path: string): File {
    return this.childNode(this.folderNode(dirname(path)), basename(path), 'file') as File;
  }

  folderNode(path: string): Folder {
    return getOrCreate(this.folderNodes, path, () =>
      path === driveOf(path)
        ? this.drive(path)
        : (this.childNode(this.folderNode(dirname(path)), basename(path), 'folder') as Folder),
    );
  }

  exists(file: File): boolean {
    return this.folderAt(file.folder.path) === file.folder && this.list(file.folder).get(file.name) === file;
  }

  /** Why the folder could not be listed, if it could not. */
  failureToList(folder: Folder): string | undefined {
    return folder.entries && this.unreadable.get(folder);
  }

  /** Reads a folder again, if it was read before. What was under a removed folder is reported too. */
  relist(folder: Folder): Relisting {
    const changes: Relisting = { added: [], removed: [] };
    const { entries } = folder;
    if (!entries) return changes;
    const kinds = new Map(this.read(folder).map(({ name, kind }) => [name, kind]));
    for (const entry of entries.values()) {
      if (kinds.get(entry.name) !== entry.kind || this.wasRetargeted(entry))
        this.remove(folder, entry, changes);
    }
    for (const [name, kind] of kinds) {
      if (entries.has(name)) continue;
      const entry = this.arrival(folder, name, kind, changes);
      entries.set(name, entry);
      changes.added.push(entry);
    }
    if (changes.added.length > 0 || changes.removed.length > 0) {
      folder.byFoldedName = undefined;
      this.foldersByPath.clear();
      this.linkTargets.clear();
    }
    return changes;
  }

  /** Whether another folder has taken this one's place since that was last asked, or since it was read. */
  takeSwap(folder: Folder): boolean {
    const known = folder.identity;
    folder.identity = this.fileSystem.identityOf(folder.path);
    return folder.identity !== known;
  }

  /** The folders with a link that leads elsewhere than it did, perhaps because its target came or went. */
  foldersWithStaleLinks(): Folder[] {
    return [...this.linkPaths.keys()]
      .filter((link) => this.wasRetargeted(link))
      .map((link) => (link as OtherEntry).folder);
  }

  private wasRetargeted(entry: Entry): boolean {
    return (
      entry.kind === 'link' &&
      this.linkPaths.has(entry) &&
      this.linkPaths.get(entry) !== this.fileSystem.realPath(entry.path)
    );
  }

  private remove(folder: Folder, entry: Entry, changes: Relisting): void {
    folder.entries?.delete(entry.name);
    changes.removed.push(entry);
    this.linkPaths.delete(entry);
    if (entry.kind === 'file' || entry.kind === 'folder')
      (folder.absent ??= new Map()).set(entry.kind + entry.name, entry);
    if (entry.kind === 'folder') this.forgetListing(entry, changes);
  }

  private forgetListing(folder: Folder, changes: Relisting): void {
    for (const entry of folder.entries?.values() ?? []) this.remove(folder, entry, changes);
    folder.entries = folder.byFoldedName = undefined;
  }

  private walk(path: string, lenient = false): Entry | undefined {
    // Only Windows has drives and shares; elsewhere a doubled slash is one slash.
    const drive = this.fileSystem.windows ? driveOf(path) : '/';
    if (drive === '' || !path.startsWith(drive)) return undefined;
    let entry: Entry | undefined = this.drive(drive);
    for (const name of path.slice(drive.length).split('/')) {
      entry =
        entry?.kind === 'folder'
          ? (this.step(entry, name, lenient) ?? this.unlisted(entry, name))
          : undefined;
    }
    return entry;
  }

  /** A folder such as /home may let us through without letting us list it. */
  private unlisted(parent: Folder, name: string): Folder | undefined {
    if (!this.unreadable.has(parent)) return undefined;
    if (!isRealFolder(this.fileSystem, childPath(parent.path, name))) return undefined;
    return this.childNode(parent, name, 'folder') as Folder;
  }

  private drive(drive: string): Folder {
    const name = drive.endsWith('/') ? drive : `${drive}/`;
    return getOrCreate(this.drives, name.toUpperCase(), () => new Folder(undefined, name));
  }

  private childNode(parent: Folder, name: string, kind: 'file' | 'folder'): Entry {
    const listed = parent.entries?.get(name);
    if (listed?.kind === kind) return listed;
    const node = this.node(parent, name, kind) as File | Folder;
    (parent.absent ??= new Map()).set(kind + name, node);
    return node;
  }

  /** A folder that comes back may have been read, as empty, while it was away. */
  private arrival(folder: Folder, name: string, kind: EntryKind, changes?: Relisting): Entry {
    const entry = this.node(folder, name, kind);
    if (entry.kind === 'folder' && entry.entries)
      this.forgetListing(entry, changes ?? { added: [], removed: [] });
    return entry;
  }

  private node(folder: Folder, name: string, kind: EntryKind): Entry {
    const known = folder.absent?.get(kind + name);
    if (known) return known;
    if (kind === 'folder') return new Folder(folder, name);
    if (kind !== 'file') return { kind, folder, name, path: childPath(folder.path, name) };
    const file = new File(this.files.length, folder, name);
    this.files.push(file);
    return file;
  }

  private read(folder: Folder): ReturnType<FileSystem['readFolder']> {
    try {
      this.unreadable.delete(folder);
      return this.fileSystem.readFolder(folder.path);
    } catch (error) {
      if (this.fileSystem.realPath(folder.path) === undefined) return [];
      this.unreadable.set(folder, messageOf(error));
      this.onUnreadable(folder.path, messageOf(error));
      return [];
    }
  }
}
