import type { FileSystemWatcher } from 'vscode-languageserver';
import { distinct, getOrCreate } from '../core/collections';
import type { Folder } from '../core/files/nodes';
import { dirname, normalize } from '../core/files/paths';
import type { IncludeMap } from '../core/map/include-map';
import type { Session } from './session';
import { uriOfPath } from './uris';

const MOST_WATCHERS = 200;

/** The watcher of the workspace sees neither what lies outside its folders nor, often, the build folder. */
export function extraWatchers({ map, workspace }: Session): FileSystemWatcher[] {
  const { fileSystem } = workspace.host;
  const nearest = new Map<string, string>();
  const nearestFolder = (path: string): string => {
    const folder = dirname(path);
    return getOrCreate(nearest, folder, () =>
      folder === path || fileSystem.realPath(folder) ? folder : nearestFolder(folder),
    );
  };
  // Hundreds of projects would use up the watchers, and lie where the workspace's watcher sees them.
  const projects = new Set(
    workspace.builds.description?.configurations.flatMap(({ path, isDatabase }) =>
      isDatabase ? [] : dirname(path),
    ),
  );
  const isOutsideProjects = (path: string): boolean => !projects.has(dirname(path));
  const configuration = [
    ...workspace.configurations.watched,
    ...(workspace.builds.description?.configurations ?? []).flatMap(({ path, isDatabase }) =>
      isDatabase ? path : [],
    ),
    ...(workspace.builds.description?.inputs ?? []).map(normalize).filter(isOutsideProjects),
  ];
  const mounted = [...map.layout.mounts].flatMap(([node, { root }]) =>
    node.kind === 'folder' && node !== root.folder ? node : [],
  );
  const { outside, absent } = searchFolders(map);
  // All that is under `-I..` may be a whole disk.
  const trees = outside.filter((folder) => !map.layout.roots.some((root) => folder.contains(root.folder)));
  const isInTree = ({ parent }: Folder): boolean => trees.some((top) => parent && top.contains(parent));
  const joined = distinct([...map.records.unlisted].map(({ file }) => file.folder));
  const shallow = [...outside, ...joined].filter(
    (folder) => !map.environment.isSystem(folder) && !trees.includes(folder) && !isInTree(folder),
  );
  const watchers = (paths: readonly string[], pattern: string): FileSystemWatcher[] =>
    distinct(paths).map((path) => ({ globPattern: { baseUri: uriOfPath(path), pattern } }));
  return [
    ...watchers(pathsOf([...mounted, ...trees.filter((top) => !isInTree(top))]), '**/*'),
    ...watchers(
      [...configuration.map(nearestFolder), ...absent.map(nearestFolder), ...pathsOf(shallow)],
      '*',
    ),
  ].slice(0, MOST_WATCHERS);
}

/** The project's search folders that lie outside the workspace, and those that a build has yet to make. */
function searchFolders({ environment, layout, tree }: IncludeMap): { outside: Folder[]; absent: string[] } {
  const named = new Set<string>();
  for (const { folders } of environment.allSearchPaths())
    for (const { path, builtIn } of folders) if (!builtIn) named.add(path);
  const folders = distinct([...named].flatMap((path) => tree.folderAt(path) ?? []));
  return {
    outside: folders.filter((folder) => !layout.rootOf(folder) && !environment.isSystem(folder)),
    absent: [...named].filter((path) => !tree.folderAt(path)).map(normalize),
  };
}

function pathsOf(folders: readonly Folder[]): string[] {
  return folders.map(({ path }) => path).sort();
}
