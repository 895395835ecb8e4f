/** What stands in front of the compiler in a command. */
import { commandDoubts } from '../../core/preprocess/doubts';
import type { Flags } from '../flags/flags';
import { programName } from '../toolchain';

const WRAPPER =
  /^(?:s?ccache|distcc|icecc|buildcache|gomacc|rewrapper|pump|env|time|nice|xcrun|exec|command)$/;
/** The options of `env`, `nice` and `xcrun`, and how many arguments each is. */
const WRAPPER_OPTIONS = new Map(
  Object.entries({ '-i': 1, '--': 1, '-u': 2, '-n': 2, '-sdk': 2, '--sdk': 2 }),
);
const OPAQUE_VARIABLES = ['GCC_EXEC_PREFIX', 'COMPILER_PATH', 'CCC_OVERRIDE_OPTIONS', 'CL', '_CL_', 'QCCARM'];

export interface Unwrapped {
  readonly program: string;
  readonly args: readonly string[];
  /** The variables that the command sets. */
  readonly environment: ReadonlyMap<string, string>;
}

/** What a step such as `export A=b` sets for the later ones. */
export function exportsIn(words: readonly string[]): string[] {
  return words[0] === 'export' ? words.filter((word) => /^\w+=/.test(word)) : [];
}

/** The command without `ccache`, `env A=b` and the like in front. */
export function unwrap(words: readonly string[]): Unwrapped {
  const environment = new Map<string, string>();
  let start = 0;
  while (start < words.length - 1) {
    const word = words[start]!;
    const [, name, value] = /^(\w+)=(.*)$/s.exec(word) ?? [];
    if (name) environment.set(name, value!);
    const isCmakeEnv = words[start + 1] === '-E' && words[start + 2] === 'env';
    const length =
      name || WRAPPER.test(programName(word)) ? 1 : isCmakeEnv ? 3 : start > 0 && WRAPPER_OPTIONS.get(word);
    if (!length) break;
    start += length;
  }
  // `distcc -c a.c` runs the default compiler.
  const isNamed = start === 0 || !words[start]?.startsWith('-');
  return {
    program: isNamed ? (words[start] ?? '') : 'cc',
    args: words.slice(start + Number(isNamed)),
    environment,
  };
}

/** Adds the folders of `CPATH` and its kin, each after those of the flags of its class. */
export function applyEnvironment(
  flags: Flags,
  environment: Unwrapped['environment'],
  isCpp: boolean,
  windows: boolean,
): void {
  // An empty item is the working folder.
  const folders = (name: string, separator = windows ? ';' : ':'): string[] =>
    environment.get(name)
      ? environment
          .get(name)!
          .split(separator)
          .map((path) => path || '.')
      : [];
  flags.user.push(...folders('CPATH'));
  flags.system.push(...folders(isCpp ? 'CPLUS_INCLUDE_PATH' : 'C_INCLUDE_PATH'));
  flags.headerSysroot ??= environment.get('SDKROOT');
  for (const name of [...OPAQUE_VARIABLES, 'OBJC_INCLUDE_PATH', 'INCLUDE', 'C_INCLUDE'])
    if (environment.has(name)) flags.doubts.push(commandDoubts.opaque(`The variable ${name}`));
}
