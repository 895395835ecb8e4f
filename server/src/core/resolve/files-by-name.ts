import { getOrCreate, NONE } from '../collections';
import { productOf } from '../files/file-kinds';
import type { FileTree } from '../files/file-tree';
import { byPath, type Entry, type File, type Folder, type OtherEntry } from '../files/nodes';
import { fold } from '../files/paths';
import { HeaderName, significantSteps } from './header-name';

/** A file whose path ends with the whole written name. */
export interface Match {
  readonly file: File;
  /** The folder that would have to be on the search path. */
  readonly searchFolder: Folder;
  readonly holder: Folder;
}

/** With more files of one name than this, they are also kept by the name of their folder. */
const MANY_ALIKE = 16;

/** A set of files by name, to find those that an include could mean. */
export class FilesByName {
  /** Most names have one entry, which stands here without a list. */
  private readonly byKey = new Map<string, File | OtherEntry | (File | OtherEntry)[]>();
  /** The links to each file and folder, which give it further names. */
  private readonly aliases = new Map<Entry, OtherEntry[]>();

  /** By key, then by each folded name of the folder. Made when needed. */
  private readonly byHolder = new Map<string, Map<string, (File | OtherEntry)[]>>();

  /** By the name of what they become. */
  private readonly templates = new Map<string, File[]>();

  constructor(private readonly tree: FileTree) {}

  add(entry: File | OtherEntry): void {
    const key = fold(entry.name);
    this.forgetHolders(entry, key);
    const alike = this.byKey.get(key);
    if (Array.isArray(alike)) alike.push(entry);
    else this.byKey.set(key, alike ? [alike, entry] : entry);
    const product = productOf(entry.name);
    if (product && entry.kind === 'file') getOrCreate(this.templates, product, () => []).push(entry);
    const target = entry.kind === 'link' ? this.tree.follow(entry) : undefined;
    if (target) getOrCreate(this.aliases, target, () => []).push(entry as OtherEntry);
  }

  remove(entry: File | OtherEntry): void {
    const others = (entries: readonly Entry[]): Entry[] => entries.filter((other) => other !== entry);
    const key = fold(entry.name);
    this.forgetHolders(entry, key);
    const rest = others(this.withKey(key)) as (File | OtherEntry)[];
    if (rest.length > 0) this.byKey.set(key, rest);
    else this.byKey.delete(key);
    const product = productOf(entry.name);
    if (product) this.templates.set(product, others(this.templates.get(product) ?? NONE) as File[]);
    if (entry.kind !== 'link') return;
    for (const [target, links] of this.aliases) this.aliases.set(target, others(links) as OtherEntry[]);
  }

  named(name: string): readonly (File | OtherEntry)[] {
    return this.withKey(fold(name));
  }

  /** The folded names. */
  keys(): Iterable<string> {
    return this.byKey.keys();
  }

  /** Those that become a file of the name. A template's folder says nothing of where its product is put. */
  templatesOf(fileName: string): File[] {
    return this.templates.get(fileName)?.toSorted(byPath) ?? [];
  }

  linksTo(target: File | Folder): readonly OtherEntry[] {
    return this.aliases.get(target) ?? NONE;
  }

  /** The files that some link leads to. */
  linkedFiles(): File[] {
    return [...this.aliases.keys()].filter((entry) => entry.kind === 'file');
  }

  /** One match for each file, sorted by path. `lenient` ignores letter case. */
  matches(name: HeaderName, lenient: boolean): readonly Match[] {
    const entries = this.withKey(name.key);
    if (entries.length === 0 || name.absolutePath !== undefined) return NONE;
    const steps = significantSteps(name);
    const matches: Match[] = [];
    let hasLinks = false;
    for (const entry of this.narrowed(name.key, entries, steps.at(-2))) {
      const file = this.tree.follow(entry);
      const searchFolder =
        file?.kind === 'file' &&
        this.searchFolderOf(entry.folder, entry.name, steps, steps.length - 1, lenient);
      if (searchFolder) matches.push({ file, searchFolder, holder: entry.folder });
      hasLinks ||= entry !== file;
    }
    if (matches.length <= 1) return matches.slice();
    // Of the ways to one file, its own path comes first.
    const isLink = ({ file, holder }: Match): number => Number(file.folder !== holder);
    matches.sort((a, b) => byPath(a.file, b.file) || isLink(a) - isLink(b) || byPath(a.holder, b.holder));
    return hasLinks ? matches.filter(({ file }, index) => file !== matches[index - 1]?.file) : matches;
  }

  /** The matches for the last step of the name, in any letter case. */
  inAnyFolder({ steps }: HeaderName): readonly Match[] {
    return this.matches(new HeaderName(`"${steps.at(-1)}"`), true);
  }

  private withKey(key: string): readonly (File | OtherEntry)[] {
    const known = this.byKey.get(key);
    return Array.isArray(known) ? known : known ? [known] : NONE;
  }

  /** Without this, a tree with a `types.h` in each of its modules would take the square of their number. */
  private narrowed(
    key: string,
    entries: readonly (File | OtherEntry)[],
    holderName: string | undefined,
  ): readonly (File | OtherEntry)[] {
    if (holderName === undefined || entries.length <= MANY_ALIKE) return entries;
    const byHolder = getOrCreate(this.byHolder, key, () => {
      const groups = new Map<string, (File | OtherEntry)[]>();
      for (const entry of entries) {
        const names = [entry.folder, ...(this.aliases.get(entry.folder) ?? NONE)].map(({ name }) =>
          fold(name),
        );
        for (const name of new Set(names)) getOrCreate(groups, name, () => []).push(entry);
      }
      return groups;
    });
    return byHolder.get(fold(holderName)) ?? NONE;
  }

  private forgetHolders({ kind }: Entry, key: string): void {
    if (this.byHolder.size === 0) return;
    if (kind === 'link') this.byHolder.clear();
    else this.byHolder.delete(key);
  }

  /** The folder from which the steps up to `index` lead to the entry `name` in `parent`. */
  private searchFolderOf(
    parent: Folder | undefined,
    name: string,
    steps: readonly string[],
    index: number,
    lenient: boolean,
  ): Folder | undefined {
    const step = steps[index];
    if (!parent || step === undefined || (name !== step && !(lenient && fold(name) === fold(step))))
      return undefined;
    if (index === 0) return parent;
    let searchFolder = this.searchFolderOf(parent.parent, parent.name, steps, index - 1, lenient);
    for (const link of searchFolder ? NONE : (this.aliases.get(parent)?.toSorted(byPath) ?? NONE)) {
      searchFolder ??= this.searchFolderOf(link.folder, link.name, steps, index - 1, lenient);
    }
    return searchFolder;
  }
}
