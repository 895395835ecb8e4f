import { getOrCreate, NONE } from '../collections';
import type { Folder } from '../files/nodes';
import { forcedName, siteKeys } from '../preprocess/site-key';
import type { Evidence } from '../resolve/guess';
import { HeaderName } from '../resolve/header-name';
import { type Link, linkToAll, MISSING } from '../resolve/link';
import type { Resolver, Surroundings } from '../resolve/resolver';
import type { EdgeUse, FileUse } from './build-index';
import type { Edges } from './edges';
import type { Environment } from './environment';
import { type FileRecord, Include, type State } from './records';

interface FolderState {
  readonly members: Set<FileRecord>;
  /** How many members wait for a scan. The folder is linked when none does, and so once and not per file. */
  awaited: number;
  hasContested: boolean;
}

/**
 * Gives includes their links and states, a folder at a time, since the files of a folder share their
 * lookups and are evidence for each other. A link depends on the present state alone, never on history.
 */
export class Linker {
  private readonly folders = new Map<Folder, FolderState>();
  private readonly dirty = new Map<Folder, Set<FileRecord>>();

  constructor(
    private readonly resolver: Resolver,
    private readonly environment: Environment,
    private readonly edges: Edges,
  ) {}

  setMember(record: FileRecord, member: boolean): void {
    record.member = member;
    const { members } = this.stateOf(record.file.folder);
    if (member) members.add(record);
    else if (members.delete(record)) this.markDirty(record);
  }

  setAwaited(record: FileRecord, awaited: boolean): void {
    if (record.awaited !== awaited) this.stateOf(record.file.folder).awaited += awaited ? 1 : -1;
    record.awaited = awaited;
  }

  markDirty(record: FileRecord): void {
    getOrCreate(this.dirty, record.file.folder, () => new Set()).add(record);
  }

  /** Links one folder that is ready, and says whether there was one. */
  linkNext(): boolean {
    for (const folder of this.dirty.keys()) if (this.stateOf(folder).awaited === 0) return this.link(folder);
    return false;
  }

  link(folder: Folder): boolean {
    const records = this.dirty.get(folder);
    if (!records) return false;
    this.dirty.delete(folder);
    const state = this.stateOf(folder);
    let evidence: Evidence | undefined;
    const around: Surroundings = this.environment.surroundingsOf(
      folder,
      () => (evidence ??= this.gatherEvidence(state, around)),
    );
    for (const member of state.hasContested ? state.members : NONE) {
      if (member.includes.some(({ link }) => link.contested)) records.add(member);
    }
    const links = new Map<HeaderName, Link>();
    for (const record of records) {
      const use = record.member ? this.environment.build?.useOf(record.file) : undefined;
      if (use)
        this.linkCompiled(record, use, { ...around, searchers: this.environment.compiledWith(record.file) });
      else this.linkWritten(record, around, links);
      this.linkForced(record, use);
    }
    state.hasContested ||= evidence !== undefined;
    return true;
  }

  private linkWritten({ includes }: FileRecord, around: Surroundings, links: Map<HeaderName, Link>): void {
    for (const include of includes) {
      if (include.state !== 'dead') include.state = 'unknown';
      const isShareable = include.keyword !== 'include_next' && !mayNameItself(include);
      let link = isShareable ? links.get(include.name) : undefined;
      if (!link) {
        link = this.resolve(include, around);
        if (isShareable) links.set(include.name, link);
      }
      this.edges.setLink(include, link);
    }
  }

  private linkCompiled({ includes }: FileRecord, use: FileUse, around: Surroundings): void {
    const keyOf = siteKeys();
    for (const include of includes) {
      const taken = use.sites.get(keyOf(include.name.spelling))?.takenEdges ?? NONE;
      if (include.state !== 'dead') include.state = stateOf(taken);
      this.edges.setLink(include, linkOf(taken) ?? this.resolve(include, around));
    }
  }

  private linkForced(record: FileRecord, use: FileUse | undefined): void {
    for (const include of record.forced) this.edges.setLink(include, MISSING);
    record.forced = NONE;
    if (!use) return;
    const sites = [...use.sites.values()].filter(
      (site) => forcedName(site.key) !== undefined && site.activeUnits > 0,
    );
    record.forced = sites.map(({ key, takenEdges }) => {
      const include = new Include(record.file, 'forced', new HeaderName(`"${forcedName(key)}"`), false);
      include.state = 'active';
      this.edges.setLink(include, linkOf(takenEdges) ?? MISSING);
      return include;
    });
  }

  private resolve(include: Include, around: Surroundings): Link {
    const self = mayNameItself(include) ? include.file : undefined;
    return this.resolver.resolve(include.name, around, self, include.keyword === 'include_next');
  }

  /** Only listed files testify. One that joined through a guess could otherwise confirm that guess. */
  private gatherEvidence({ members }: FolderState, { folder, configured }: Surroundings): Evidence {
    const names = new Set<HeaderName>();
    for (const { role, includes } of members) {
      for (const { name, state } of role.listed ? includes : NONE) if (state !== 'dead') names.add(name);
    }
    const votes = new Map<Folder, number>();
    let total = 0;
    for (const name of names) {
      const root = this.resolver.witness(name, folder, configured);
      if (!root) continue;
      votes.set(root, (votes.get(root) ?? 0) + 1);
      total++;
    }
    return { votes, total };
  }

  private stateOf(folder: Folder): FolderState {
    return getOrCreate(this.folders, folder, () => ({ members: new Set(), awaited: 0, hasContested: false }));
  }
}

function mayNameItself({ name, file }: Include): boolean {
  return name.key.length === file.name.length && name.key === file.name.toLowerCase();
}

function stateOf(taken: readonly EdgeUse[]): State {
  if (taken.length === 0) return 'inactive';
  return taken.some(({ execution }) => execution === 'certain') ? 'active' : 'unknown';
}

/** What the units found, or undefined when they settle nothing. */
function linkOf(taken: readonly EdgeUse[]): Link | undefined {
  const targets = taken.flatMap(({ target }) => target ?? []);
  if (targets.length > 0) return linkToAll(targets);
  return taken.some(({ certainlyMissing }) => certainlyMissing) ? MISSING : undefined;
}
