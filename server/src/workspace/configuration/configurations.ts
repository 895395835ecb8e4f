import { NEAR_DEPTH } from '../../config/builds/found-projects';
import { type FoundFile, searchBuildFiles } from '../../config/builds/search';
import { staysAutomatic } from '../../config/builds/selection';
import { discover, type FolderConfiguration, type Reader, unconfigured } from '../../config/discovery';
import { orWarn } from '../../config/reading';
import { readRules, RULES_FILE } from '../../config/rules';
import type { FolderSettings } from '../../config/settings';
import { locatorFor, UnitFactory } from '../../config/unit-factory';
import type { FileTree } from '../../core/files/file-tree';
import { childPath } from '../../core/files/paths';
import { NO_RULES, type Rules } from '../../core/problems/rules';
import { plainSearchPath, type SearchPath } from '../../core/resolve/search-path';
import type { Task } from '../../core/task';
import { FileFilter } from '../folders/file-filter';
import type { Host } from '../machine/host';
import { type Notify, StandingNotices } from '../notices';

export interface FolderSetup {
  readonly path: string;
  readonly settings: FolderSettings;
}

/** The small configuration files of the workspace folders. Each fault is told once, while it lasts. */
export class Configurations {
  byRoot = new Map<string, FolderConfiguration>();
  rules: Rules = NO_RULES;
  /** The files that could not be understood. */
  broken = new Set<string>();
  /** What the last search of each folder found, and how deep it went. */
  private readonly searches = new Map<
    string,
    { readonly files: readonly FoundFile[]; readonly terms: string }
  >();
  private readonly faults: StandingNotices;
  private readonly lastGood = new Map<string, unknown>();

  constructor(
    private readonly host: Host,
    notify: Notify,
  ) {
    this.faults = new StandingNotices('warning', notify);
  }

  get watched(): string[] {
    return [...this.byRoot].flatMap(([root, { watched }]) => [...watched, childPath(root, RULES_FILE)]);
  }

  reload(folders: readonly FolderSetup[], ignoreBuild: boolean): void {
    const { fileSystem, environment } = this.host;
    const warnings: string[] = [];
    const warn = (message: string): void => void warnings.push(message);
    this.broken = new Set();
    const reader: Reader = {
      fileSystem,
      environment,
      warn,
      attempt: (path, read) => this.attempt(path, read, warn),
    };
    this.byRoot = new Map(
      folders.map(({ path, settings }) => [
        path,
        ignoreBuild
          ? unconfigured(path)
          : discover(reader, path, settings, this.searches.get(path)?.files ?? []),
      ]),
    );
    const rules = folders.flatMap((folder) => {
      const path = childPath(folder.path, RULES_FILE);
      return reader.attempt(path, () => readRules(fileSystem, path, warn)) ?? [];
    });
    this.rules = {
      layers: rules.flatMap(({ layers }) => layers),
      silencers: rules.flatMap(({ silencers }) => silencers),
      publics: rules.flatMap(({ publics }) => publics),
      preludes: rules.flatMap(({ preludes }) => preludes),
    };
    this.faults.update(warnings);
  }

  forgetSearches(): void {
    for (const [root, { files }] of this.searches) this.searches.set(root, { files, terms: '' });
  }

  /** Looks for project files and nested settings, unless that is done. Returns whether to reload. */
  *search(tree: FileTree, folders: readonly FolderSetup[], wantsAll: boolean): Task<boolean> {
    let isNew = false;
    for (const { path, settings } of folders) {
      const { hasOwnDatabase, builds } = this.byRoot.get(path)!;
      const deepest = hasOwnDatabase && !wantsAll && staysAutomatic(builds.selection) ? NEAR_DEPTH : Infinity;
      const terms = JSON.stringify([deepest, settings.ownExclude]);
      const known = this.searches.get(path);
      if (known?.terms === terms) continue;
      const filter = new FileFilter(
        { ...settings, exclude: settings.ownExclude },
        path,
        tree.fileSystem.caseSensitive,
      );
      const files = yield* searchBuildFiles(tree, path, deepest, (name, folder) =>
        filter.excludes(name, folder),
      );
      isNew ||= JSON.stringify(files) !== JSON.stringify(known?.files ?? []);
      this.searches.set(path, { files, terms });
    }
    return isNew;
  }

  /** The folders that all files of a root are searched in, whether or not a unit reads them. */
  searchPathOf(root: string): SearchPath {
    const { shared } = this.byRoot.get(root)!;
    const { quote, user, system, after, lenient } = new UnitFactory().searchFlags(shared, locatorFor(shared));
    return {
      ...plainSearchPath([...quote, ...user, ...system, ...after]),
      angledStart: quote.length,
      lenient,
    };
  }

  private attempt<Result>(path: string, read: () => Result, warn: Reader['warn']): Result | undefined {
    if (this.host.fileSystem.realPath(path) === undefined) this.lastGood.delete(path);
    else {
      const result = orWarn(warn, read);
      if (result === undefined) this.broken.add(path);
      else this.lastGood.set(path, result);
    }
    return this.lastGood.get(path) as Result | undefined;
  }
}
