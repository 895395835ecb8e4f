import { distinct, getOrCreate } from '../../core/collections';
import { INCLUDED_EXTENSIONS, isBinaryName } from '../../core/files/file-kinds';
import type { FileSystem } from '../../core/files/file-system';
import { basename, childPath, dirname, resolvePath } from '../../core/files/paths';
import type { IncludeMap } from '../../core/map/include-map';
import { type AbsentFile, ANY_FILE } from '../../core/map/unseen';
import { decodeText, sourceBytes } from '../../core/scan/encoding';
import { isIncludeLine, type Mention, mentionFinder } from '../../core/texts/mentions';
import { submodulesOf } from '../../core/texts/submodules';
import { nextTurn } from '../scheduling/slices';
import type { Git } from './git';

const FILES_AT_ONCE = 200;
/** An entry of `ls-files -t --stage` for a regular file that is kept out of the work tree. */
const SKIPPED = /^S 100\d+ (\w+) \d\t(.*)$/s;

/** Finds the files that a sparse checkout leaves out, and reads in git's objects which headers they name. */
export class SparseCheckout {
  private readonly findMentions = mentionFinder(INCLUDED_EXTENSIONS.map((extension) => `.${extension}`));
  private readonly mentionsByHash = new Map<string, readonly Mention[]>();
  /** Thousands of files name the same few paths. */
  private readonly pool = new Map<string, Mention>();

  constructor(
    private readonly map: IncludeMap,
    private readonly git: Git,
    private readonly isExcluded: (path: string) => boolean,
  ) {}

  /** The workspace folders and submodules that may be sparse. Telling that starts no program. */
  folders(): string[] {
    const { layout, tree } = this.map;
    return [...layout.roots.map(({ folder }) => folder.path), ...submodulesOf(this.map)].filter((path) => {
      const gitFolder = gitFolderOf(tree.fileSystem, path);
      return gitFolder && tree.fileSystem.realPath(childPath(gitFolder, 'info/sparse-checkout'));
    });
  }

  async absentFiles(mayRunGit: boolean): Promise<AbsentFile[]> {
    const absent: AbsentFile[][] = [];
    for (const folder of this.folders()) {
      const unknown = [{ path: childPath(folder, ANY_FILE), mentions: undefined }];
      absent.push(mayRunGit ? await this.absentUnder(folder).catch(() => unknown) : unknown);
    }
    return [...new Map(absent.flat().map((file) => [file.path, file])).values()];
  }

  private async absentUnder(folder: string): Promise<AbsentFile[]> {
    const files = (await this.git.list(folder, ['ls-files', '-t', '--stage', '-z'])).flatMap((entry) => {
      const [, hash, name] = SKIPPED.exec(entry) ?? [];
      if (hash === undefined || isBinaryName(basename(name!))) return [];
      const path = childPath(folder, name!);
      return this.map.tree.fileAt(path) || this.isExcluded(path) ? [] : { path, hash };
    });
    const isNew = (hash: string): boolean => !this.mentionsByHash.has(hash);
    const hashes = await this.git.presentAmong(folder, files.map(({ hash }) => hash).filter(isNew));
    for (let start = 0; start < hashes.length; start += FILES_AT_ONCE) {
      const some = hashes.slice(start, start + FILES_AT_ONCE);
      for (const [index, blob] of (await this.git.blobs(folder, some).catch(() => [])).entries())
        this.mentionsByHash.set(some[index]!, this.mentionsIn(blob));
      await nextTurn();
    }
    return files.map(({ path, hash }) => ({ path, mentions: this.mentionsByHash.get(hash) }));
  }

  private mentionsIn(blob: Buffer): Mention[] {
    const source = sourceBytes(blob);
    const pooled = (mention: Mention): Mention =>
      getOrCreate(this.pool, `${isIncludeLine(mention)} ${mention.steps.join('/')}`, () => mention);
    return source ? distinct(this.findMentions(source).map(pooled)) : [];
  }
}

/** In a submodule or a linked work tree, `.git` is a file that names the real folder. */
function gitFolderOf(fileSystem: FileSystem, folder: string): string | undefined {
  const path = childPath(folder, '.git');
  if (fileSystem.realPath(path) === undefined)
    return dirname(folder) === folder ? undefined : gitFolderOf(fileSystem, dirname(folder));
  if (fileSystem.isFolder(path)) return path;
  try {
    const named = /^gitdir: (.*?)\s*$/m.exec(fileSystem.readFile(path, decodeText))?.[1];
    return named && resolvePath(folder, named);
  } catch {
    return undefined;
  }
}
