import { type Action, define, each, ignore, into, opaque, type Option, undefine, unknown } from './flags';
import { isHarmlessFlag } from './harmless-flags';
import type { Dialect } from './parser';
import { isProbeFlag, isTargetName } from './probe-flags';

const framework =
  (list: 'user' | 'system'): Action =>
  (flags, value) => {
    flags[list].push(value);
    flags.frameworks.push(value);
  };

/** `-I-` turns the folders before it into quote folders, and stops the search beside the includer. */
const splitSearchPath: Action = (flags) => {
  flags.quote.unshift(...flags.user.splice(0));
  flags.searchesBeside = false;
};

/** Xcode's header maps are tables from names to files. */
const userFolder: Action = (flags, path) =>
  (path.endsWith('.hmap') ? opaque('-I') : into('user'))(flags, path);

const probe: Action = (flags, flag) =>
  isProbeFlag(flag) ? void flags.probe.push(flag) : unknown(flags, flag);

/** For an option whose value names a target. `spell` gives the flags to pass on. */
const naming =
  (spell: (value: string) => string[]): Action =>
  (flags, value) =>
    isTargetName(value) ? void flags.probe.push(...spell(value)) : unknown(flags, spell(value).join(' '));

const OPTIONS: readonly Option[] = [
  ['-I*_, --include-directory=*, --include-directory _', userFolder],
  ['-I-, --include-barrier', splitSearchPath],
  ['-iquote*_', into('quote')],
  ['-isystem*_, -internal-isystem _, -internal-externc-isystem _', into('system')],
  ['-idirafter*_, --include-directory-after=*, --include-directory-after _', into('after')],
  ['-cxx-isystem*_', into('cppSystem')],
  ['-stdlib++-isystem*_', opaque('-stdlib++-isystem')],
  ['-isystem-after*_', opaque('-isystem-after')],
  ['-iwithsysroot*_', (flags, value) => flags.system.push(`=${value}`)],
  ['-iprefix*_, --include-prefix=*, --include-prefix _', (flags, value) => (flags.prefix = value)],
  [
    '-iwithprefix*_, --include-with-prefix=*, --include-with-prefix _, --include-with-prefix-after=*, --include-with-prefix-after _',
    (flags, value) => flags.system.push(flags.prefix + value),
  ],
  [
    '-iwithprefixbefore*_, --include-with-prefix-before=*, --include-with-prefix-before _',
    (flags, value) => flags.user.push(flags.prefix + value),
  ],
  ['-F*_', framework('user')],
  ['-iframework*_', framework('system')],
  ['-iframeworkwithsysroot*_', (flags, value) => framework('system')(flags, `=${value}`)],
  ['--embed-dir=*, --embed-directory=*, --embed-directory _', into('embed')],
  ['-D*_, --define-macro=*, --define-macro _', define],
  ['-U*_, --undefine-macro=*, --undefine-macro _', undefine],
  ['-include*_, --include=*, --include _', into('forced')],
  ['-imacros*_, --imacros=*, --imacros _', into('macroFiles')],
  ['--sysroot=*, --sysroot _', (flags, value) => (flags.sysroot = value)],
  ['-isysroot*_', (flags, value) => (flags.headerSysroot = value)],
  ['-nostdinc, --no-standard-includes', (flags) => (flags.usesBuiltIn = false)],
  ['-x*_, --language=*, --language _', (flags, value) => (flags.language = value)],
  ['-working-directory=*, -working-directory*_', (flags, value) => (flags.workingDirectory = value)],
  ['--std=*, --std _', (flags, value) => probe(flags, `-std=${value}`)],
  ['--stdlib=*, --stdlib _', (flags, value) => probe(flags, `-stdlib=${value}`)],
  ['--optimize, --optimize=*', (flags, level) => probe(flags, `-O${level}`)],
  ...['ansi', 'pedantic', 'pedantic-errors', 'trigraphs'].map((name): Option => [
    `--${name}`,
    (flags) => probe(flags, `-${name}`),
  ]),
  ['--target=*, -target _', naming((name) => [`--target=${name}`])],
  // With several, the source is compiled once for each.
  [
    '-arch _',
    (flags, name) =>
      flags.probe.includes('-arch')
        ? unknown(flags, `-arch ${name}`)
        : naming(() => ['-arch', name])(flags, name),
  ],
  ['-Wp,*', each(',', into('forwarded'))],
  ['-Xpreprocessor _, -Xclang _, -Xclang=*', into('forwarded')],
  ['--specs=*, -specs=*, --specs _, -specs _', into('specs')],
  ['-finput-charset=*', (flags, name) => (flags.charset = name)],
  [
    '--driver-mode=*',
    (flags, mode) =>
      /^g(?:cc|\+\+)$/.test(mode)
        ? (flags.isCppDriver = mode === 'g++')
        : opaque('--driver-mode')(flags, mode),
  ],
  ['-o*_, --output=*, --output _', (flags, path) => (flags.output = path)],
  ['-include-pch _', (flags, path) => (flags.precompiled = path)],
  ['-fprofile-generate=*, -fprofile-instr-generate=*', (flags) => probe(flags, '-fprofile-generate')],
  ['-B*_, --prefix=*, --prefix _', (flags, path) => unknown(flags, `-B${path}`)],
  ['--config=*, --config _', opaque('--config')],
  ['-ivfsoverlay*_, -vfsoverlay*_', opaque('-ivfsoverlay')],
  ['-wrapper _', opaque('-wrapper')],
  ...['-traditional', '-traditional-cpp', '-fpreprocessed', '-remap'].map((flag): Option => [
    flag,
    opaque(flag),
  ]),
  // Their values could pass for options.
  [
    `-MF*_, -MT*_, -MQ*_, -MJ*_, -Xlinker _, -Xassembler _, -Xanalyzer _, -mllvm _, --param _, -T _, -u _, -z _, -e _,
      -L _, -l _, -framework _, -dumpbase _, -dumpbase-ext _, -dumpdir _, -aux-info _, -index-store-path _,
      --serialize-diagnostics _, -serialize-diagnostics _, -dependency-file _, -main-file-name _`,
    ignore,
  ],
];

/** What `-Wp,` and `-Xclang` pass on. None of it is repeated to a compiler, but for one fixed pair. */
export const PREPROCESSOR: Dialect = {
  terminators: [],
  takesNoInput: true,
  isHarmless: (flag) => isHarmlessFlag(flag) && !/^-W(?:no-deprecated|vla|pedantic)$/.test(flag),
  options: [
    ['-MD _, -MMD _', ignore],
    ['-fopenmp', (flags) => flags.probe.push('-Xpreprocessor', '-fopenmp')],
    ...OPTIONS,
  ],
};

/** gcc and the many compilers that copy it. */
export const GCC: Dialect = {
  terminators: ['--'],
  probes: isProbeFlag,
  isHarmless: isHarmlessFlag,
  forwards: PREPROCESSOR,
  options: OPTIONS,
};

export const CLANG: Dialect = {
  ...GCC,
  options: [
    ...OPTIONS,
    ...['-meabi', '-mthread-model'].map((flag): Option => [`${flag} _`, naming((value) => [flag, value])]),
  ],
};
