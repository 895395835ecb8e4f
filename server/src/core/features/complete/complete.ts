/** What can follow in the name of an include that is being typed, one folder at a time. */
import { distinct } from '../../collections';
import type { IncludeContext } from '../../context/context';
import { folderUnder, searchFoldersOf } from '../../context/search-folders';
import { isHeaderName } from '../../files/file-kinds';
import type { Entry, File, Folder } from '../../files/nodes';
import { walk } from '../../graph/walk';
import type { IncludeMap } from '../../map/include-map';
import { HeaderName } from '../../resolve/header-name';
import { STANDARD_NAMES } from '../../resolve/system-headers';

export interface Completion {
  readonly name: string;
  readonly isFolder: boolean;
  /** The first folder of the search that has it. */
  readonly holder: Folder;
}

/** `typed` is the name so far with its opening delimiter, such as `<linux/sk`. Its last step is not looked at. */
export function completions({ map }: IncludeContext, file: File, typed: string): Completion[] {
  const name = new HeaderName(typed + (typed.startsWith('<') ? '>' : '"'));
  const steps = name.steps.slice(0, -1);
  const found = new Map<string, Completion>();
  for (const holder of foldersNamed(map, file, name, steps)) {
    for (const [step, entry] of map.tree.list(holder)) {
      const target = step.startsWith('.') || found.has(step) ? undefined : map.tree.follow(entry);
      const isOffered =
        target?.kind === 'folder'
          ? mayHoldHeaders(map, target)
          : target?.kind === 'file' && target !== file && isHeader(map, target, step);
      if (isOffered) found.set(step, { name: step, isFolder: target!.kind === 'folder', holder });
    }
  }
  return [...found.values()];
}

function foldersNamed(map: IncludeMap, file: File, name: HeaderName, steps: readonly string[]): Folder[] {
  if (name.absolutePath !== undefined) return [map.tree.folderAt(`${steps.join('/')}/`) ?? []].flat();
  const searched = searchFoldersOf(map, file, name).flatMap(
    (folder) => folderUnder(map, folder, steps) ?? [],
  );
  if (steps.length === 0 || map.build?.useOf(file) || searched.some((folder) => map.layout.rootOf(folder)))
    return searched;
  // With no unit, a name is guessed to mean any file whose path ends with it.
  const ending = `/${steps.join('/')}`;
  const anywhere = map.tree.files
    .filter((each) => each.folder.name === steps.at(-1) && map.isWorkspaceFile(each))
    .map(({ folder }) => folder);
  return [...distinct(anywhere).filter(({ path }) => path.endsWith(ending)), ...searched];
}

function isHeader(map: IncludeMap, file: File, name: string): boolean {
  return (
    isHeaderName(name) ||
    map.kindOf(file) === 'header' ||
    (!name.includes('.') && STANDARD_NAMES.includes(name))
  );
}

/** A folder that the map has not read, such as one of the system's, is not read for this. */
function mayHoldHeaders(map: IncludeMap, top: Folder): boolean {
  if (!top.entries || !map.layout.rootOf(top)) return top.name !== 'node_modules';
  const entriesOf = (folder: Folder): Entry[] => [...(folder.entries?.values() ?? [])];
  const subfolders = (folder: Folder): Folder[] =>
    entriesOf(folder).filter((entry) => entry.kind === 'folder');
  for (const folder of walk([top], subfolders))
    for (const { name, kind } of folder.entries?.values() ?? [])
      if (kind === 'link' || isHeaderName(name)) return true;
  return false;
}
