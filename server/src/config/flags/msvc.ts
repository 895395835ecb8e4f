import { define, ignore, into, undefine } from './flags';
import { GCC } from './gcc';
import type { Dialect } from './parser';

/** cl and clang-cl. An option starts with `/` or `-`. */
export const MSVC: Dialect = {
  terminators: ['/link', '-link', '--'],
  canonical: (argument) => argument.replace(/^\//, '-'),
  options: [
    ['-I*_', into('user')],
    ['-external:I*_, -imsvc*_', into('system')],
    [
      '-external:env:*',
      (flags, name) => flags.system.push(...(process.env[name]?.split(';').filter(Boolean) ?? [])),
    ],
    ['-D*_', (flags, value) => define(flags, value.replace(/^(\w+)#/, '$1='))],
    ['-U*_', undefine],
    ['-FI*_', into('forced')],
    ['-X', (flags) => (flags.usesBuiltIn = false)],
    ['-TP, -Tp*_', (flags) => (flags.language = 'c++')],
    ['-TC, -Tc*_', (flags) => (flags.language = 'c')],
    ['-MDd, -MTd, -LDd', (flags) => define(flags, '_DEBUG')],
    ['-clang:*, -Xclang _', into('forwarded')],
    ['-Fo: _, -Fd: _, -Fe: _, -Fp: _, -sourceDependencies _', ignore],
    // What clang-cl forwards is in gcc's spelling.
    ...GCC.options.filter(([spellings]) =>
      /^-(?:i(?:quote|system|dirafter|nclude|macros))\b/.test(spellings),
    ),
  ],
};
