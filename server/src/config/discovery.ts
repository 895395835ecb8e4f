import { compareText, distinct } from '../core/collections';
import type { FileSystem } from '../core/files/file-system';
import { childPath, fromWindows, normalize } from '../core/files/paths';
import { readClangdDatabases } from './clangd';
import { readCompileFlags } from './compile-flags';
import type { DatabaseRequest } from './compile-database';
import { type CppConfiguration, readCppProperties } from './cpp-properties';
import { define, emptyFlags } from './flags/flags';
import type { Warn } from './reading';
import type { FolderSettings } from './settings';
import type { Command } from './unit-factory';
import { folderVariables, settingPath, type Variables } from './variables';

const DATABASE = 'compile_commands.json';
/** Where builds put their database, in the order of preference. */
const USUAL_FOLDERS = [
  '',
  'build',
  'build/*',
  'out',
  'out/*',
  'out/build/*',
  'cmake-build-*',
  '.pio/build/*',
  'builddir',
  '_build',
  'build-*',
];

/** A configuration that the user can select. */
export interface Choice {
  readonly path: string;
  /** Of one configuration in c_cpp_properties.json. */
  readonly name?: string;
}

/** Where one workspace folder's flags come from. */
export interface FolderConfiguration {
  readonly choices: readonly Choice[];
  readonly chosen: Choice | undefined;
  readonly database: DatabaseRequest | undefined;
  /** Flags for all its files. With a database, only the include paths of the settings. */
  readonly shared: Command;
  /** Whether the shared flags say enough to run each source as a unit. */
  readonly sharedMakesUnits: boolean;
  /** The files that were or would be read, whether or not they exist. */
  readonly watched: readonly string[];
}

export interface Reader {
  readonly fileSystem: FileSystem;
  readonly environment: Variables;
  readonly warn: Warn;
  /** Reads a file if it exists. If it is broken, gives what it last held. */
  attempt<Result>(path: string, read: () => Result): Result | undefined;
}

export function discover(reader: Reader, root: string, settings: FolderSettings): FolderConfiguration {
  const { fileSystem, warn } = reader;
  const variables = folderVariables(root, reader.environment);
  const exists = (path: string): boolean => fileSystem.realPath(path) !== undefined;
  const [clangdPath, flagsPath, propertiesPath] = [
    childPath(root, '.clangd'),
    childPath(root, 'compile_flags.txt'),
    childPath(root, '.vscode/c_cpp_properties.json'),
  ];

  const properties =
    reader.attempt(propertiesPath, () =>
      readCppProperties(fileSystem, propertiesPath, root, variables, warn),
    ) ?? [];
  const selected = properties.find(({ name }) => name === settings.configurationName);
  const preferred = selected ?? forThisPlatform(properties, fileSystem);
  if (settings.configurationName && !selected)
    warn(`${propertiesPath}: it has no configuration named "${settings.configurationName}"`);

  const setting =
    settings.compileCommands &&
    databaseAt(normalize(settingPath(settings.compileCommands, root, variables)), fileSystem);
  const named = [
    ...(reader.attempt(clangdPath, () => readClangdDatabases(fileSystem, clangdPath, warn)) ?? []),
    ...(preferred?.databases ?? []),
  ];
  const usual = USUAL_FOLDERS.flatMap((pattern) => expandFolders(fileSystem, root, pattern)).map((folder) =>
    childPath(folder, DATABASE),
  );
  const candidates = distinct([...(setting ? [setting] : []), ...named.map(normalize), ...usual]);
  const databases = candidates.filter(exists);
  const databasePath = setting || (selected ? selected.databases.map(normalize).find(exists) : databases[0]);

  const fromFlags =
    databasePath || selected
      ? undefined
      : reader.attempt(flagsPath, () => readCompileFlags(fileSystem, flagsPath, warn));
  const fromFile = databasePath ? undefined : (fromFlags ?? preferred?.command);
  const chosenFile = fromFlags
    ? { path: flagsPath }
    : preferred && { path: propertiesPath, name: preferred.name };
  const mappings = Object.entries(settings.pathMappings)
    .map(([from, to]) => ({
      from: normalize(fromWindows(from)),
      to: normalize(settingPath(to, root, variables)),
    }))
    .sort((a, b) => b.from.length - a.from.length);
  return {
    choices: [
      ...databases.map((path) => ({ path })),
      ...properties.map(({ name }) => ({ path: propertiesPath, name })),
    ],
    chosen: databasePath ? { path: databasePath } : chosenFile,
    database: databasePath ? { path: databasePath, root, mappings } : undefined,
    shared: withSettings(fromFile, root, settings, variables),
    sharedMakesUnits: !databasePath && (fromFile !== undefined || settings.defines.length > 0),
    watched: [...candidates, clangdPath, flagsPath, propertiesPath],
  };
}

/** The configuration of a folder when all build settings are to be ignored. */
export function unconfigured(root: string): FolderConfiguration {
  return {
    choices: [],
    chosen: undefined,
    database: undefined,
    shared: bareCommand(root),
    sharedMakesUnits: false,
    watched: [],
  };
}

function bareCommand(directory: string): Command {
  return {
    program: 'cc',
    family: 'gcc',
    flags: emptyFlags(),
    directory,
    lenient: false,
    authoritative: false,
    incomplete: false,
    origin: { builtFor: undefined, flagFiles: [] },
  };
}

function withSettings(
  base: Command | undefined,
  root: string,
  settings: FolderSettings,
  variables: Variables,
): Command {
  const command = structuredClone(base) ?? bareCommand(root);
  command.flags.user.unshift(...settings.includePaths.map((path) => settingPath(path, root, variables)));
  for (const value of settings.defines) define(command.flags, value);
  return command;
}

/** The names Linux, Mac and Win32 are chosen by platform, as Microsoft's extension does. */
function forThisPlatform(
  configurations: readonly CppConfiguration[],
  { windows, caseSensitive }: FileSystem,
): CppConfiguration | undefined {
  const platform = windows ? 'Win32' : caseSensitive ? 'Linux' : 'Mac';
  return configurations.find(({ name }) => name === platform) ?? configurations[0];
}

/** The setting may name the database or its folder. */
function databaseAt(path: string, fileSystem: FileSystem): string {
  const inside = childPath(path, DATABASE);
  return fileSystem.realPath(inside) === undefined ? path : inside;
}

/** The folders that match a pattern whose last step may end in `*`. */
function expandFolders(fileSystem: FileSystem, root: string, pattern: string): string[] {
  const [, parent = '', prefix] = /^(?:(.*)\/)?([^/]*)\*$/.exec(pattern) ?? [];
  if (prefix === undefined) return [normalize(childPath(root, pattern))];
  const folder = normalize(childPath(root, parent));
  try {
    const entries = fileSystem
      .readFolder(folder)
      .filter(({ name, kind }) => name.startsWith(prefix) && (kind === 'folder' || kind === 'link'));
    return entries.map(({ name }) => childPath(folder, name)).sort(compareText);
  } catch {
    // Most projects have none of these folders.
    return [];
  }
}
