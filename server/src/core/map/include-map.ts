import { NONE } from '../collections';
import { type FileKind, kindByExtension } from '../files/file-kinds';
import type { FileTree } from '../files/file-tree';
import type { File } from '../files/nodes';
import { forcedKey, siteKeys } from '../preprocess/site-key';
import { Namesakes } from '../resolve/namesakes';
import type { BuildIndex, SiteUse } from './build-index';
import { Edges } from './edges';
import { Environment } from './environment';
import { Layout } from './layout';
import { Memos } from './memos';
import { type Include, Records } from './records';

/** Who includes what. Queries read it; only its MapUpdater writes it. */
export class IncludeMap {
  readonly records = new Records();
  readonly layout = new Layout();
  readonly memos = new Memos();
  readonly edges = new Edges();
  readonly environment: Environment;
  /** The workspace's files by name. */
  readonly namesakes: Namesakes;

  constructor(
    readonly tree: FileTree,
    systemFolders: readonly string[],
  ) {
    this.environment = new Environment(tree, this.layout, systemFolders);
    this.namesakes = new Namesakes(tree);
  }

  /** Undefined when there are no units, and every answer comes from what is written. */
  get build(): BuildIndex | undefined {
    const { build } = this.environment;
    return build && build.units.length > 0 ? build : undefined;
  }

  /** The workspace files, in no particular order. */
  files(): File[] {
    return this.tree.files.filter((_, id) => this.records.isCounted(id));
  }

  isMember(file: File): boolean {
    return this.records.peek(file)?.member ?? false;
  }

  isWorkspaceFile(file: File): boolean {
    return this.records.isCounted(file.id);
  }

  kindOf(file: File): FileKind | undefined {
    return this.records.peek(file)?.role.kind ?? kindByExtension(file.name);
  }

  /** In the order of the lines, dead ones too. */
  includesOf(file: File): readonly Include[] {
    return this.records.peek(file)?.includes ?? NONE;
  }

  forcedInto(source: File): readonly Include[] {
    return this.records.peek(source)?.forced ?? NONE;
  }

  /** These three leave out dead includes, and have no particular order. */
  includersOf(file: File): readonly Include[] {
    return this.edges.includers.to(file);
  }

  possibleIncludersOf(file: File): readonly Include[] {
    return this.edges.possibleIncludersOf(file);
  }

  forcersOf(file: File): readonly Include[] {
    return this.edges.forcers.to(file);
  }

  /** What the units do with each include of a file that any of them has met. */
  sitesOf(file: File): Map<Include, SiteUse> {
    const sites = new Map<Include, SiteUse>();
    const use = this.build?.useOf(file);
    const keyOf = siteKeys();
    for (const include of use ? [...this.forcedInto(file), ...this.includesOf(file)] : NONE) {
      const site = use!.sites.get(
        include.keyword === 'forced' ? forcedKey(include.name.text) : keyOf(include.name.spelling),
      );
      if (site) sites.set(include, site);
    }
    return sites;
  }

  label(file: File): string {
    return this.layout.label(file);
  }
}
