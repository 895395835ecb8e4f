import { stringPool } from '../../core/collections';
import type { FileSystem } from '../../core/files/file-system';
import { dirname, fromWindows, isWindowsPath, normalize, resolvePath } from '../../core/files/paths';
import { type Entry, sourceOf } from '../commands/entries';
import { inferMapping, mapPath, type PathMapping } from '../commands/path-mapping';
import { ConfigurationError, isObject, readJson, type Warn } from '../reading';
import type { ProjectReader } from './project';

export const DATABASE_FILE = 'compile_commands.json';

export const readCompileDatabase: ProjectReader = (
  { path, covers },
  { tree: { fileSystem }, folder, warn },
) => {
  const entries = readEntries(fileSystem, path, warn);
  const mappings =
    folder.mappings.length > 0
      ? folder.mappings
      : inferMappings(fileSystem, entries, path, covers ?? folder.root, folder.root);
  return { configurations: [{ name: undefined, entries }], mappings };
};

function readEntries(fileSystem: FileSystem, path: string, warn: Warn): Entry[] {
  const json = readJson(fileSystem, path, warn);
  if (!Array.isArray(json)) throw new ConfigurationError(`${path}: a compile database must be a JSON array`);
  const pooled = stringPool();
  const entries = json.map((value) => parseEntry(value, dirname(path), pooled));
  const faulty = entries.flatMap((entry, index) =>
    typeof entry === 'string' ? `entry ${index + 1} ${entry}` : [],
  );
  const message = `${path}: ${faulty[0]}${faulty.length > 1 ? `, and ${faulty.length - 1} more are faulty` : ''}`;
  if (faulty.length > 0 && faulty.length === entries.length) throw new ConfigurationError(message);
  if (faulty.length > 0) warn(`${message}. The other entries are in use.`);
  return entries.filter((entry) => typeof entry !== 'string');
}

/** A string says what is wrong with it. */
function parseEntry(value: unknown, home: string, pooled: (text: string) => string): Entry | string {
  if (!isObject(value)) return 'is not an object';
  const { directory = home, file } = value;
  if (typeof file !== 'string' || file === '') return 'has no "file"';
  if (typeof directory !== 'string') return 'has a "directory" that is not a string';
  const isList =
    Array.isArray(value.arguments) &&
    value.arguments.length > 0 &&
    value.arguments.every((item) => typeof item === 'string');
  const command = isList ? (value.arguments as string[]).map(pooled) : value.command;
  if (!isList && typeof command !== 'string') return 'has neither a "command" nor a list of "arguments"';
  const windows =
    isWindowsPath(directory) || isWindowsPath(file) || (isWindowsPath(home) && !directory.startsWith('/'));
  const folder = resolvePath(home, windows ? fromWindows(directory) : directory);
  return { directory: folder, file, command: command as Entry['command'], windows };
}

/** A subproject's database may have been written where the subproject stood alone. */
function inferMappings(
  fileSystem: FileSystem,
  entries: readonly Entry[],
  path: string,
  home: string,
  root: string,
): PathMapping[] {
  const sources = entries.map(sourceOf);
  const forRoot = inferMapping(sources, root, fileSystem);
  const isAtHome = home === root || sources.slice(0, 1).some((source) => fileSystem.realPath(source));
  const mapping = isAtHome ? forRoot : (inferMapping(sources, home, fileSystem) ?? forRoot);
  if (!mapping) return [];
  // A build folder outside the sources, such as /build beside /src, is where the database is now.
  const top = entries
    .map(({ directory }) => normalize(directory))
    .reduce((a, b) => (b.length < a.length ? b : a));
  const isLost = mapPath(top, [mapping]) === top && fileSystem.realPath(top) === undefined;
  return isLost ? [mapping, { from: top, to: dirname(path) }] : [mapping];
}
