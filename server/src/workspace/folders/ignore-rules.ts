import ignore, { type Ignore } from 'ignore';
import type { FileTree } from '../../core/files/file-tree';
import type { Folder } from '../../core/files/nodes';
import { childPath, pathBelow } from '../../core/files/paths';
import { decodeText } from '../../core/scan/encoding';

/** The ignore files that apply in a folder of a git work tree, the innermost first. */
export interface IgnoreRules {
  readonly folder: Folder;
  readonly patterns: Ignore | undefined;
  readonly outer: IgnoreRules | undefined;
}

/** Undefined outside a work tree, where `.gitignore` means nothing. */
export function rulesIn(
  tree: FileTree,
  folder: Folder,
  outer: IgnoreRules | undefined,
): IgnoreRules | undefined {
  const entries = tree.list(folder);
  const isTop = entries.has('.git');
  if (!isTop && !(outer && entries.has('.gitignore'))) return outer;
  const texts = [isTop ? '.git/info/exclude' : undefined, '.gitignore'].flatMap(
    (name) => (name && readIfPresent(tree, childPath(folder.path, name))) || [],
  );
  const patterns =
    texts.length > 0
      ? ignore({ ignorecase: !tree.fileSystem.caseSensitive, allowRelativePaths: true }).add(texts.join('\n'))
      : undefined;
  return { folder, patterns, outer: isTop ? undefined : outer };
}

/** The rules that a root inherits. A root that an outer repository ignores is no part of its work tree. */
export function rulesAbove(tree: FileTree, root: Folder): IgnoreRules | undefined {
  if (!root.parent) return undefined;
  const rules = rulesIn(tree, root.parent, rulesAbove(tree, root.parent));
  return isIgnored(rules, root.path, true) ? undefined : rules;
}

export function isIgnored(rules: IgnoreRules | undefined, path: string, isFolder: boolean): boolean {
  for (let level = rules; level; level = level.outer) {
    const verdict = level.patterns?.test(pathBelow(level.folder.path, path) + (isFolder ? '/' : ''));
    if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
  }
  return false;
}

function readIfPresent({ fileSystem }: FileTree, path: string): string | undefined {
  try {
    return fileSystem.readFile(path, decodeText);
  } catch {
    // As for git, an ignore file that cannot be read ignores nothing.
    return undefined;
  }
}
