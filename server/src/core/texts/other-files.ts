import { extensionOf, isBinaryName } from '../files/file-kinds';
import type { Entry, File } from '../files/nodes';
import { LIMITS } from '../limits';
import type { IncludeMap } from '../map/include-map';
import type { Task } from '../task';

const HISTORY_FOLDERS = new Set(['.git', '.hg', '.svn', '.jj', '.include-map-edit']);
/** These name every file of a tree, and use none. */
const INDEXES = /^(?:tags|TAGS|GPATH|cscope\..*|\.ninja_(?:log|deps))$/;

/** All that lies under the workspace folders, whether excluded, ignored or not. Links are not followed. */
export function* allEntries({ tree, layout }: IncludeMap): Task<Entry[]> {
  const entries = new Set<Entry>(layout.mounts.keys());
  for (const entry of entries) {
    if (entry.kind !== 'folder') continue;
    for (const inner of tree.list(entry).values()) if (!HISTORY_FOLDERS.has(inner.name)) entries.add(inner);
    yield;
  }
  return [...entries];
}

/** The files that may name a header in a way that the map does not see: all text but the C that it has read. */
export function otherTexts(map: IncludeMap, entries: readonly Entry[]): File[] {
  return entries.filter((entry): entry is File => {
    if (entry.kind !== 'file') return false;
    const [kind, extension] = [map.kindOf(entry), extensionOf(entry.name).toLowerCase()];
    // An assembler has directives of its own for taking in a file.
    const isC = kind === 'header' || (kind === 'source' && extension !== 's');
    return !(isC && map.isMember(entry)) && !isBinaryName(entry.name) && !INDEXES.test(entry.name);
  });
}

/** A large project's compile database passes the usual limit, and we have to read that one anyway. */
export function searchLimitOf({ name }: File): number {
  return name === 'compile_commands.json' ? LIMITS.configurationBytes : LIMITS.searchedBytes;
}
