import { programName } from '../../config/toolchain';
import type { Variables } from '../../config/variables';
import { commandDoubts } from '../../core/preprocess/doubts';
import {
  type Compiler,
  type CompilerFacts,
  type Family,
  FILE_OPERATORS,
  type MacroFlag,
  type Trait,
} from '../../core/preprocess/unit';
import { searchFolderAt } from '../../core/resolve/search-path';
import { includeVariable } from '../machine/system-folders';

const define = (operand: string): MacroFlag => ({ keyword: 'define', operand });
const undefine = (operand: string): MacroFlag => ({ keyword: 'undef', operand });
/** Certainly defined. Its value is a guess, since it has a term that is in doubt. */
const about = (name: string, value: number): MacroFlag =>
  define(`${name} (${value} + __include_map_unknown)`);
const none = (names: string): MacroFlag[] => names.split(/\s+/).map(undefine);

/** By these, headers tell compilers apart. Each compiler that we know has its own, and none of the rest. */
const NO_COMPILER =
  none(`__GNUC__ __clang__ _MSC_VER __ICCARM__ __IAR_SYSTEMS_ICC__ __CC_ARM __ARMCC_VERSION __C51__
  __TI_COMPILER_VERSION__ __TI_ARM__ __TMS470__ __TASKING__ __CSMC__ __ghs__ __INTEL_COMPILER __BORLANDC__ __WATCOMC__`);
const NOT_UNIX = none('__linux__ __unix__ __APPLE__ __CYGWIN__ __MINGW32__');
const BARE_METAL = [...NOT_UNIX, ...none('_WIN32 _WIN64 WIN32')];
const GNU = [about('__GNUC__', 12), define('__STDC__ 1')];
const CLANG = [about('__GNUC__', 4), define('__clang__ 1'), define('__STDC__ 1')];

/** By the name of the program. The first that fits counts. */
const IDENTITIES: readonly (readonly [RegExp, readonly MacroFlag[]])[] = [
  [/^armclang$/, [...CLANG, about('__ARMCC_VERSION', 6190000), ...BARE_METAL]],
  [/^iccarm$/, [define('__ICCARM__ 1'), about('__IAR_SYSTEMS_ICC__', 9), ...BARE_METAL]],
  [/^armc(?:c|pp)$/, [define('__CC_ARM 1'), about('__ARMCC_VERSION', 5060960), ...BARE_METAL]],
  [/^cx?51$/, [about('__C51__', 960), ...BARE_METAL]],
  [
    /^armcl$/,
    [
      about('__TI_COMPILER_VERSION__', 20002000),
      define('__TI_ARM__ 1'),
      define('__TMS470__ 1'),
      ...BARE_METAL,
    ],
  ],
  [/^cl$/, [about('_MSC_VER', 1930), define('_WIN32 1'), ...NOT_UNIX]],
  [/(?:-none-eabi|-elf|^avr)-g(?:cc|\+\+)/, [...GNU, ...BARE_METAL]],
];

const BY_FAMILY: Record<Family, readonly MacroFlag[]> = {
  gcc: [define('__STDC__ 1')],
  msvc: [about('_MSC_VER', 1930), define('_WIN32 1'), undefine('__GNUC__'), ...NOT_UNIX],
  iar: [about('__IAR_SYSTEMS_ICC__', 9), undefine('_MSC_VER'), ...BARE_METAL],
  keil: [undefine('_MSC_VER'), ...BARE_METAL],
  ti: [about('__TI_COMPILER_VERSION__', 20002000), undefine('_MSC_VER'), ...BARE_METAL],
};

/** What follows from the command line alone. Every other reserved name stays in doubt. */
export function assumedFacts(compiler: Compiler, silence: string, environment: Variables): CompilerFacts {
  const { family, language, flags, specs } = compiler;
  const name = programName(compiler.program);
  const identity = IDENTITIES.find(([pattern]) => pattern.test(name))?.[1];
  const sysroot = flags.find((flag) => flag.startsWith('--sysroot='))?.slice('--sysroot='.length);
  const folders =
    family === 'msvc'
      ? includeVariable(environment)
      : sysroot
        ? [`${sysroot}/usr/local/include`, `${sysroot}/usr/include`]
        : [];
  return {
    answered: false,
    silence,
    // A specs file that is named without a folder is most likely the toolchain's, and keeps to its names.
    doubts: specs.filter((path) => path.includes('/')).map(commandDoubts.foreignSpecs),
    isClang: name.includes('clang'),
    searchesIncluders: false,
    traits: possibleTraits(compiler),
    folders: folders.map((path) => searchFolderAt(path, 'plain', true)),
    leadingFolders: 0,
    macros: [
      ...(identity ? [...NO_COMPILER, ...identity] : BY_FAMILY[family]),
      language.endsWith('++') ? about('__cplusplus', 201703) : undefine('__cplusplus'),
      language.startsWith('objective') ? define('__OBJC__ 1') : undefine('__OBJC__'),
      language === 'assembler-with-cpp' ? define('__ASSEMBLER__ 1') : undefine('__ASSEMBLER__'),
    ],
    operators: FILE_OPERATORS,
    answers: new Map(),
  };
}

function possibleTraits({ family, language, flags }: Compiler): Trait[] {
  const hasFlag = (pattern: RegExp): boolean => flags.some((flag) => pattern.test(flag));
  const possible: Record<Trait, boolean> = {
    trigraphs: family !== 'msvc' && (family !== 'gcc' || hasFlag(/^-(?:std=[ci]|ansi|f?trigraphs)/)),
    no_elifdef: family === 'keil' || family === 'ti',
    no_line_comments: language === 'c' && hasFlag(/^-(?:ansi|std=(?:c89|c90|iso9899:199[04]))/),
    no_digit_separators: true,
    no_dollars: language === 'assembler-with-cpp',
    no_ascii: hasFlag(/exec-charset=(?!utf|iso-?8859|latin|cp125|gb)/i),
  };
  return (Object.keys(possible) as Trait[]).filter((trait) => possible[trait]);
}
