import type { FileSystem } from '../core/files/file-system';
import { define, emptyFlags } from './flags/flags';
import { ConfigurationError, isObject, objectOf, readJson, stringsOf, type Warn } from './reading';
import { familyOf } from './toolchain';
import { type Command, UnitFactory } from './unit-factory';
import { settingPath, substituteVariables, type Variables } from './variables';

/** One configuration of `.vscode/c_cpp_properties.json`. */
export interface CppConfiguration {
  readonly name: string;
  readonly databases: readonly string[];
  readonly command: Command;
}

const MOST_VARIABLE_DEPTH = 8;
const MOST_VALUES = 100_000;

export function readCppProperties(
  fileSystem: FileSystem,
  path: string,
  root: string,
  variables: Variables,
  warn: Warn,
): CppConfiguration[] {
  const { configurations, env } = objectOf(readJson(fileSystem, path, warn));
  if (!Array.isArray(configurations))
    throw new ConfigurationError(`${path}: it has no list of "configurations"`);
  const own = new Map(Object.entries(objectOf(env)));
  let budget = MOST_VALUES;

  /** The file's own variables may be lists, and may use each other. `${default}` is another extension's setting. */
  const expand = (text: string, depth = 0): string[] => {
    const used = [...text.matchAll(/\$\{(?:env[:.])?([^}]*)\}/g)].find(([, name]) => own.has(name!));
    if (!used) return text === '${default}' ? [] : [substituteVariables(text, variables)];
    if (depth > MOST_VARIABLE_DEPTH || --budget < 0)
      throw new ConfigurationError(`${path}: the variable ${used[0]} expands without end`);
    return stringsOf(own.get(used[1]!)).flatMap((value) =>
      expand(text.split(used[0]).join(value), depth + 1),
    );
  };
  const values = (value: unknown): string[] => stringsOf(value).flatMap((text) => expand(text));
  const paths = (value: unknown): string[] =>
    values(value)
      .flatMap((text) => stringsOf(text.split(';')))
      .map((text) => settingPath(text, root, variables));

  return configurations.filter(isObject).map((configuration, index) => {
    const program = values(configuration.compilerPath)[0]?.replace(/^"([^"]*)".*/, '$1') ?? 'cc';
    const family = familyOf(program);
    const flags =
      family === 'gcc' ? new UnitFactory().parse(values(configuration.compilerArgs), family) : emptyFlags();
    const frameworks = paths(configuration.macFrameworkPath);
    flags.user.push(...paths(configuration.includePath), ...frameworks);
    flags.frameworks.push(...frameworks);
    flags.forced.push(...values(configuration.forcedInclude));
    for (const value of values(configuration.defines)) define(flags, value);
    return {
      name: stringsOf(configuration.name)[0] ?? `Configuration ${index + 1}`,
      databases: paths(configuration.compileCommands),
      command: {
        program,
        family,
        flags,
        directory: root,
        lenient: family === 'msvc',
        authoritative: false,
        incomplete: false,
        origin: { builtFor: undefined, flagFiles: [] },
      },
    };
  });
}
