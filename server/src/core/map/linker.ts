import { getOrCreate, NONE } from '../collections';
import type { Folder } from '../files/nodes';
import { forcedName } from '../preprocess/site-key';
import { type Link, linkToAll, MISSING } from '../resolve/link';
import type { Surroundings } from '../resolve/resolver';
import { WrittenName } from '../resolve/written-name';
import type { EdgeUse, FileUse } from './build-index';
import type { IncludeMap } from './include-map';
import { createInclude, type FileRecord, type Include, ON_NO_LINE, type State } from './records';

interface FolderState {
  readonly folder: Folder;
  /** Its members. */
  readonly records: FileRecord[];
  /** How many wait for a scan. The folder is linked when none does, and so once and not for each file. */
  awaited: number;
}

/**
 * Gives includes their links and states, a folder at a time, since the files of a folder share their
 * lookups and are evidence for each other. A link depends on the present state alone, never on history.
 */
export class Linker {
  private readonly folders = new Map<Folder, FolderState>();
  private readonly dirty = new Set<FolderState>();
  /** Files come folder by folder, so this saves most lookups. */
  private recent: FolderState | undefined;
  private awaited = 0;
  private passes = 0;

  constructor(private readonly map: IncludeMap) {}

  get awaitsScans(): boolean {
    return this.awaited > 0;
  }

  setMember(record: FileRecord, member: boolean): void {
    const { records } = this.stateOf(record.file.folder);
    record.member = member;
    if (member) records.push(record);
    else {
      records.splice(records.lastIndexOf(record), 1);
      this.linkForced(record, undefined);
      this.dirty.add(this.stateOf(record.file.folder));
    }
  }

  setAwaited(record: FileRecord, ticket: number): void {
    const change = Math.sign(ticket) - Math.sign(record.awaited);
    this.stateOf(record.file.folder).awaited += change;
    this.awaited += change;
    record.awaited = ticket;
  }

  markDirty(record: FileRecord): void {
    record.dirty = true;
    this.dirty.add(this.stateOf(record.file.folder));
  }

  /** Links one folder that is ready, and says whether there was one. */
  linkNext(): boolean {
    for (const { awaited, folder } of this.dirty) if (awaited === 0) return this.link(folder);
    return false;
  }

  link(folder: Folder): boolean {
    const state = this.stateOf(folder);
    if (!this.dirty.delete(state)) return false;
    const pass = ++this.passes;
    const around = this.map.surroundingsOf(folder);
    for (const record of state.records) {
      if (!record.dirty && !record.includes.some(({ link }) => link.heedsNeighbours)) continue;
      record.dirty = false;
      const use = this.map.environment.build?.useOf(record.file);
      if (use) this.linkCompiled(record, use, around);
      else this.linkWritten(record, around, pass);
      this.linkForced(record, use);
    }
    return true;
  }

  private linkWritten({ includes }: FileRecord, around: Surroundings, pass: number): void {
    for (const include of includes) {
      const { name } = include;
      const isShared = include.keyword !== 'include_next' && !mayNameItself(include);
      const link = isShared && name.linkedIn === pass ? name.link : this.resolve(include, around);
      if (isShared) {
        name.link = link;
        name.linkedIn = pass;
      }
      if (include.state !== 'dead') include.state = 'unknown';
      this.map.edges.setLink(include, link);
    }
  }

  private linkCompiled({ file, includes }: FileRecord, use: FileUse, folder: Surroundings): void {
    const sites = use.sitesOf(includes);
    let compiled: Surroundings | undefined;
    const around = (): Surroundings =>
      (compiled ??= { ...folder, searchers: this.map.environment.compiledWith(file) });
    for (const [index, include] of includes.entries()) {
      const taken = sites[index]?.takenEdges ?? NONE;
      if (include.state !== 'dead') include.state = stateOf(taken);
      this.map.edges.setLink(include, linkOf(taken) ?? this.resolve(include, around()));
    }
  }

  private linkForced(record: FileRecord, use: FileUse | undefined): void {
    for (const include of record.forced) this.map.edges.setLink(include, MISSING);
    record.forced = NONE;
    if (!use) return;
    const sites = [...use.sites.values()].filter(
      (site) => forcedName(site.key) !== undefined && site.takenEdges.length > 0,
    );
    record.forced = sites.map(({ key, takenEdges }) => {
      const include = createInclude(
        record.file,
        'forced',
        new WrittenName(`"${forcedName(key)}"`),
        'active',
        ON_NO_LINE,
      );
      this.map.edges.setLink(include, linkOf(takenEdges) ?? MISSING);
      return include;
    });
  }

  private resolve(include: Include, around: Surroundings): Link {
    const self = mayNameItself(include) ? include.file : undefined;
    return this.map.resolver.resolve(include.name, around, self, include.keyword === 'include_next');
  }

  private stateOf(folder: Folder): FolderState {
    if (this.recent?.folder === folder) return this.recent;
    return (this.recent = getOrCreate(this.folders, folder, () => ({
      folder,
      records: [],
      awaited: 0,
    })));
  }
}

function mayNameItself({ name, file }: Include): boolean {
  return name.key.length === file.name.length && name.key === file.name.toLowerCase();
}

export function stateOf(taken: readonly EdgeUse[]): State {
  if (taken.length === 0) return 'inactive';
  return taken.some(({ execution }) => execution === 'certain') ? 'active' : 'unknown';
}

/** What the units found, or undefined when they settle nothing. */
export function linkOf(taken: readonly EdgeUse[]): Link | undefined {
  const targets = taken.flatMap(({ target }) => target ?? []);
  if (targets.length > 0) return linkToAll(targets);
  return taken.some(({ certainlyMissing }) => certainlyMissing) ? MISSING : undefined;
}
