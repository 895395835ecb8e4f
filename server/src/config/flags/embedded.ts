import { define, each, into, undefine } from './flags';
import type { Dialect } from './parser';

export const IAR: Dialect = {
  terminators: [],
  options: [
    ['-I*_', into('user')],
    ['--system_include_dir=*, --system_include_dir _', into('system')],
    ['--no_system_include', (flags) => (flags.usesBuiltIn = false)],
    ['-D*_', define],
    ['--preinclude=*, --preinclude _', into('forced')],
    ['--c++, --ec++, --eec++', (flags) => (flags.language = 'c++')],
  ],
};

/** armcc, and C51's directives. Keil's newer armclang takes gcc's flags. */
export const KEIL: Dialect = {
  terminators: [],
  canonical: (argument) =>
    argument.replace(
      /^(INCDIR|ID|DEFINE|DF)\((.*)\)$/i,
      (_, name: string, list: string) => `${name.toUpperCase()}:${list}`,
    ),
  options: [
    ['-I*_', each(',', into('user'))],
    ['-J*_', each(',', into('system'))],
    ['-D*_', define],
    ['-U*_', undefine],
    ['--preinclude=*, --preinclude _', into('forced')],
    ['--cpp, --cpp11', (flags) => (flags.language = 'c++')],
    ['INCDIR:*, ID:*', each(';', into('user'))],
    ['DEFINE:*, DF:*', each(',', define)],
  ],
};

export const TI: Dialect = {
  terminators: ['-z', '--run_linker'],
  canonical: (argument) => argument.replace(/^-([IiDU])=/, '-$1'),
  options: [
    ['-I*_, -i*_, --include_path=*, --include_path _', each(';', into('user'))],
    ['-D*_, --define=*, --define _', define],
    ['-U*_, --undefine=*, --undefine _', undefine],
    ['--preinclude=*, --preinclude _', into('forced')],
    ['--cpp_default, -fg', (flags) => (flags.language = 'c++')],
  ],
};
