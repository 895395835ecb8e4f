import { getOrCreate } from '../core/collections';
import type { FileSystem } from '../core/files/file-system';
import { dirname, fromWindows, isAbsolute, isWindowsPath, normalize, resolvePath } from '../core/files/paths';
import type { Unit } from '../core/preprocess/unit';
import { inferMapping, mapPath, type PathMapping } from './path-mapping';
import { ConfigurationError, isObject, readJson, type Warn } from './reading';
import { ResponseFiles } from './response-files';
import { splitCommand } from './split-command';
import { familyOf, unwrap } from './toolchain';
import { type Locate, UnitFactory } from './unit-factory';

export interface DatabaseRequest {
  readonly path: string;
  readonly root: string;
  /** From the settings. With none, a mapping is inferred if one is needed. */
  readonly mappings: readonly PathMapping[];
}

export interface Database {
  readonly units: readonly Unit[];
  readonly mappings: readonly PathMapping[];
  readonly responseFiles: readonly string[];
}

/** An entry with its paths as the machine that wrote it had them, but for the direction of slashes. */
interface Entry {
  readonly directory: string;
  readonly source: string;
  readonly file: string;
  readonly command: string | readonly string[];
  readonly windows: boolean;
}

export function readCompileDatabase(fileSystem: FileSystem, request: DatabaseRequest, warn: Warn): Database {
  const entries = readEntries(fileSystem, request.path, warn);
  const mappings =
    request.mappings.length > 0 ? request.mappings : inferMappings(fileSystem, entries, request);
  const responseFiles = new ResponseFiles(fileSystem, warn);
  const factory = new UnitFactory();
  const locators = new Map<string, Locate>();

  const locatorIn = (directory: string, backslashes: boolean): Locate =>
    getOrCreate(locators, `${backslashes} ${directory}`, () => {
      const known = new Map<string, string>();
      // `build/../inc` names a folder even where the build folder did not come along with its database.
      const settle = fileSystem.realPath(mapPath(directory, mappings)) === undefined ? normalize : String;
      const locate = (written: string): string =>
        mapPath(settle(resolvePath(directory, backslashes ? fromWindows(written) : written)), mappings);
      // A path that is the same from every folder is not worth keeping for each.
      return (written) =>
        written[0] === '/' && !backslashes
          ? mapPath(written, mappings)
          : getOrCreate(known, written, () => locate(written));
    });

  const units = entries.flatMap(({ directory, source, file, command, windows }) => {
    const quoting =
      windows || (typeof command === 'string' && /^\S*\.exe"?\s/i.test(command)) ? 'windows' : 'posix';
    const [program = 'cc', ...written] = unwrap(
      typeof command === 'string' ? splitCommand(command, quoting) : command,
    );
    const family = familyOf(program, written);
    const lenient = windows || family === 'msvc';
    const backslashes = windows || family !== 'gcc';
    const { args, complete, paths } = responseFiles.expand(written, {
      family,
      windows,
      locate: locatorIn(directory, backslashes),
    });
    // To clang-cl, the source /Users/a.c would read as the option /U.
    const flags = factory.parse(
      family === 'msvc' ? args.filter((argument) => argument !== file && argument !== source) : args,
      family,
    );
    const locate = locatorIn(resolvePath(directory, flags.workingDirectory ?? directory), backslashes);
    const forcedName = (name: string): string =>
      isAbsolute(name) || isWindowsPath(name) ? locate(name) : name;
    const understood = {
      program,
      family,
      flags,
      directory: locate('.'),
      lenient,
      authoritative: true,
      incomplete: !complete,
      origin: { builtFor: request.root, flagFiles: paths },
    };
    return factory.unit(locatorIn(directory, windows)(file), understood, locate, forcedName) ?? [];
  });
  return { units, mappings, responseFiles: responseFiles.paths };
}

function readEntries(fileSystem: FileSystem, path: string, warn: Warn): Entry[] {
  const json = readJson(fileSystem, path, warn);
  if (!Array.isArray(json)) throw new ConfigurationError(`${path}: a compile database must be a JSON array`);
  const entries = json.map((value) => parseEntry(value, dirname(path)));
  const faulty = entries.flatMap((entry, index) =>
    typeof entry === 'string' ? `entry ${index + 1} ${entry}` : [],
  );
  const message = `${path}: ${faulty[0]}${faulty.length > 1 ? `, and ${faulty.length - 1} more are faulty` : ''}`;
  if (faulty.length > 0 && faulty.length === entries.length) throw new ConfigurationError(message);
  if (faulty.length > 0) warn(`${message}. The other entries are in use.`);
  return entries.filter((entry) => typeof entry !== 'string');
}

/** A string says what is wrong with it. */
function parseEntry(value: unknown, home: string): Entry | string {
  if (!isObject(value)) return 'is not an object';
  const { directory = home, file } = value;
  if (typeof file !== 'string' || file === '') return 'has no "file"';
  if (typeof directory !== 'string') return 'has a "directory" that is not a string';
  const isList =
    Array.isArray(value.arguments) &&
    value.arguments.length > 0 &&
    value.arguments.every((item) => typeof item === 'string');
  const command = isList ? (value.arguments as string[]) : value.command;
  if (!isList && typeof command !== 'string') return 'has neither a "command" nor a list of "arguments"';
  const windows =
    isWindowsPath(directory) || isWindowsPath(file) || (isWindowsPath(home) && !directory.startsWith('/'));
  const slashed = (path: string): string => (windows ? fromWindows(path) : path);
  const folder = resolvePath(home, slashed(directory));
  return {
    directory: folder,
    source: resolvePath(folder, slashed(file)),
    file,
    command: command as Entry['command'],
    windows,
  };
}

function inferMappings(
  fileSystem: FileSystem,
  entries: readonly Entry[],
  { path, root }: DatabaseRequest,
): PathMapping[] {
  const mapping = inferMapping(
    entries.map(({ source }) => source),
    root,
    fileSystem,
  );
  if (!mapping) return [];
  // A build folder outside the sources, such as /build beside /src, is where the database is now.
  const top = entries
    .map(({ directory }) => normalize(directory))
    .reduce((a, b) => (b.length < a.length ? b : a));
  const isLost = mapPath(top, [mapping]) === top && fileSystem.realPath(top) === undefined;
  return isLost ? [mapping, { from: top, to: dirname(path) }] : [mapping];
}
