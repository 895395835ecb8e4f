import type { MacroFlag } from '../../core/preprocess/unit';

/** What a command line says about includes and macros. Paths are as it writes them. */
export interface Flags {
  quote: string[];
  user: string[];
  system: string[];
  after: string[];
  embed: string[];
  /** Which of the folders above hold frameworks. */
  frameworks: string[];
  macros: MacroFlag[];
  macroFiles: string[];
  forced: string[];
  language?: string;
  sysroot?: string;
  headerSysroot?: string;
  workingDirectory?: string;
  /** From `-iprefix`. */
  prefix: string;
  usesBuiltIn: boolean;
  searchesBeside: boolean;
  /** The flags to repeat when we ask the compiler about itself. */
  probe: string[];
  /** The arguments of `-Wp,` and its kin, which reach the preprocessor after all others. */
  forwarded: string[];
}

export function emptyFlags(): Flags {
  return {
    quote: [],
    user: [],
    system: [],
    after: [],
    embed: [],
    frameworks: [],
    macros: [],
    macroFiles: [],
    forced: [],
    prefix: '',
    usesBuiltIn: true,
    searchesBeside: true,
    probe: [],
    forwarded: [],
  };
}

export type Action = (flags: Flags, value: string) => void;

/**
 * The spellings of an option show how it takes its value: `-c` takes none, `-o _` takes the next argument,
 * `-std=*` takes the rest of this one, and `-I*_` takes the rest, or the next if there is no rest.
 */
export type Option = readonly [spellings: string, action: Action];

type List = 'quote' | 'user' | 'system' | 'after' | 'embed' | 'macroFiles' | 'forced' | 'forwarded';

export const into =
  (list: List): Action =>
  (flags, value) =>
    void flags[list].push(value);

export const ignore: Action = () => undefined;

/** `A`, `A=1` or `F(x)=x`. */
export const define: Action = (flags, value) => {
  const [line = ''] = value.split('\n', 1);
  flags.macros.push({
    keyword: 'define',
    operand: line.includes('=') ? line.replace('=', ' ') : `${line} 1`,
  });
};

export const undefine: Action = (flags, operand) => void flags.macros.push({ keyword: 'undef', operand });

/** An action for a value that lists several items. */
export const each =
  (separator: string | RegExp, action: Action): Action =>
  (flags, value) => {
    for (const item of value.split(separator)) if (item.trim() !== '') action(flags, item.trim());
  };
