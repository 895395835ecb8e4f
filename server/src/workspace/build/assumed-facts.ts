import type { Variables } from '../../config/variables';
import {
  type Compiler,
  type CompilerFacts,
  type Family,
  FILE_OPERATORS,
  type MacroFlag,
} from '../../core/preprocess/unit';
import { searchFolder } from '../../core/resolve/search-path';
import { includeVariable } from '../machine/system-folders';

const define = (operand: string): MacroFlag => ({ keyword: 'define', operand });
const assume = (operand: string): MacroFlag => ({ keyword: 'assume', operand });
const undefine = (operand: string): MacroFlag => ({ keyword: 'undef', operand });

const NOT_UNIX = ['__linux__', '__unix__', '__APPLE__'].map(undefine);
const BARE_METAL = [...NOT_UNIX, undefine('_WIN32'), undefine('_MSC_VER')];

const BY_FAMILY: Record<Family, readonly MacroFlag[]> = {
  gcc: [define('__STDC__ 1')],
  msvc: [define('_WIN32 1'), assume('_MSC_VER 1930'), undefine('__GNUC__'), ...NOT_UNIX],
  iar: [assume('__IAR_SYSTEMS_ICC__ 9'), ...BARE_METAL],
  keil: [assume('__CC_ARM 1'), ...BARE_METAL],
  ti: [assume('__TI_COMPILER_VERSION__ 20002000'), ...BARE_METAL],
};

/** What follows from the command line alone. Every other reserved name stays in doubt. */
export function assumedFacts({ family, language, flags }: Compiler, environment: Variables): CompilerFacts {
  const sysroot = flags.find((flag) => flag.startsWith('--sysroot='))?.slice('--sysroot='.length);
  const folders =
    family === 'msvc'
      ? includeVariable(environment)
      : sysroot
        ? [`${sysroot}/usr/local/include`, `${sysroot}/usr/include`]
        : [];
  return {
    answered: false,
    folders: folders.map((path) => searchFolder(path, 'plain', true)),
    macros: [
      ...BY_FAMILY[family],
      language.endsWith('++') ? assume('__cplusplus 201703L') : undefine('__cplusplus'),
      language.startsWith('objective') ? define('__OBJC__ 1') : undefine('__OBJC__'),
      language === 'assembler-with-cpp' ? define('__ASSEMBLER__ 1') : undefine('__ASSEMBLER__'),
    ],
    operators: FILE_OPERATORS,
    answers: new Map(),
  };
}
