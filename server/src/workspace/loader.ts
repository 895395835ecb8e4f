import type { Entry } from '../core/files/nodes';
import { basename, isWithin, normalize } from '../core/files/paths';
import { applyPathChanges, type PathChange } from '../core/files/tree-changes';
import type { IncludeMap } from '../core/map/include-map';
import type { MapUpdater } from '../core/map/map-updater';
import type { Task } from '../core/task';
import type { BuildDriver } from './build/build-driver';
import { buildRequestFor } from './build/build-request';
import { Configurations, type FolderSetup } from './configuration/configurations';
import { FileFilter } from './folders/file-filter';
import { rulesAbove, rulesIn } from './folders/ignore-rules';
import type { Host } from './machine/host';
import { type Notify, skippedNotice, StandingNotices } from './notices';
import { FolderWalker, type WalkedRoot } from './folders/folder-walker';

export interface Setup {
  readonly folders: readonly FolderSetup[];
  /** Whether programs may be run on the workspace: compilers and git. */
  readonly trusted: boolean;
  readonly queryCompiler: boolean;
  readonly allowWorkspaceCompiler: boolean;
  /** Ignore all build configuration. */
  readonly ignoreBuild?: boolean;
  /** Only the units are wanted, so the folders need not be read. */
  readonly unitsOnly?: boolean;
}

type Run = <Result>(task: Task<Result>) => Promise<Result>;

/** Works out what a change of set-up or on disk means for the map and the build, and tells them. */
export class Loader {
  readonly configurations: Configurations;
  private readonly walker: FolderWalker;
  /** What the map and the builder were last told, to compare with. */
  private walked: string | undefined;
  private requested: string | undefined;
  private readonly limitsPassed: StandingNotices;

  constructor(
    private readonly host: Host,
    private readonly map: IncludeMap,
    private readonly updater: MapUpdater,
    private readonly builds: BuildDriver,
    notify: Notify,
    private readonly run: Run,
  ) {
    this.configurations = new Configurations(host, notify);
    this.limitsPassed = new StandingNotices('note', notify);
    this.walker = new FolderWalker(map, updater, (path, cause) => notify(skippedNotice(path, cause)));
  }

  async catchUp(setup: Setup, changes: readonly PathChange[]): Promise<void> {
    if (changes.length > 0 && !(await this.run(this.applyChanges(changes)))) this.walked = undefined;
    this.configurations.reload(setup.folders, setup.ignoreBuild ?? false);
    if (this.touchesDatabase(changes)) this.requested = undefined;

    const needsSources = [...this.configurations.byRoot.values()].some(
      ({ sharedMakesUnits }) => sharedMakesUnits,
    );
    if (!needsSources) this.configureBuild(setup);
    const extent = JSON.stringify(
      setup.folders.map(({ path, settings }) => [
        path,
        settings.exclude,
        settings.associations,
        this.configurations.searchPathOf(path),
      ]),
    );
    const wanted = `${extent} ${setup.trusted} ${setup.unitsOnly}`;
    if (wanted !== this.walked) {
      this.walked = wanted;
      const roots = await this.layOut(setup);
      if (needsSources || !setup.unitsOnly) await this.run(this.walker.walkAll(roots));
      await this.run(this.updater.relinkAll());
    }
    if (needsSources) this.configureBuild(setup);
  }

  /** Returns false when the folders must be walked again. */
  private *applyChanges(changes: readonly PathChange[]): Task<boolean> {
    const { added, removed, touched } = yield* applyPathChanges(this.map.tree, changes);
    const entries: Entry[] = [...added, ...removed];
    const isEnough = yield* this.walker.update(added, removed, entries);
    for (const entry of [...touched, ...entries]) {
      if (entry.kind !== 'file') continue;
      this.map.texts.forget(entry);
      if (this.map.isMember(entry) && this.map.tree.exists(entry)) this.updater.requestScan(entry);
    }
    yield* this.updater.entriesChanged(entries);
    return (
      isEnough &&
      ![...touched].some(({ name, path }) => name === '.gitignore' || path.endsWith('/.git/info/exclude'))
    );
  }

  private async layOut({ folders, trusted, unitsOnly }: Setup): Promise<WalkedRoot[]> {
    const { tree, layout } = this.map;
    const walked: WalkedRoot[] = [];
    for (const { path, settings } of folders) {
      const folder = tree.folderAt(path) ?? tree.folderNode(path);
      const isWorkTree = rulesIn(tree, folder, rulesAbove(tree, folder)) !== undefined;
      // Without git's word, a tracked file that a pattern matches is taken as ignored: it joins when included.
      const tracked =
        isWorkTree && trusted && !unitsOnly
          ? await this.host.git.trackedButIgnored(path).catch(() => [])
          : [];
      const root = { path, folder, searchPath: this.configurations.searchPathOf(path) };
      walked.push({
        root,
        filter: new FileFilter(settings, path, tree.fileSystem.caseSensitive),
        tracked: new Set(tracked),
      });
    }
    layout.setRoots(walked.map(({ root }) => root));
    return walked;
  }

  private touchesDatabase(changes: readonly PathChange[]): boolean {
    const databases = [...this.configurations.byRoot.values()].flatMap(
      ({ database }) => database?.path ?? [],
    );
    const named = [...databases, ...(this.builds.description?.responseFiles ?? [])].map(normalize);
    if (changes.length === 0 || named.length === 0) return false;
    const files = [...named, ...databases.flatMap((path) => this.host.fileSystem.realPath(path) ?? [])];
    const names = new Set(files.flatMap((path) => path.split('/')));
    return changes.some(
      ({ path, replaced }) =>
        names.has(basename(path)) &&
        files.some((file) => file === path || (replaced && isWithin(path, file))),
    );
  }

  private configureBuild({ folders, trusted, queryCompiler, allowWorkspaceCompiler }: Setup): void {
    const refusal = !trusted
      ? 'the workspace is not trusted'
      : !queryCompiler
        ? 'asking compilers is turned off'
        : undefined;
    const policy = { refusal, allowWorkspaceCompiler, roots: folders.map(({ path }) => path) };
    const notes: string[] = [];
    const request = buildRequestFor(this.map, this.configurations.byRoot, policy, (note) => notes.push(note));
    this.limitsPassed.update(notes);
    const text = JSON.stringify(request ?? null);
    if (text !== this.requested) this.builds.configure(request);
    this.requested = text;
  }
}
