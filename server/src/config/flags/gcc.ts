import { type Action, define, each, ignore, into, undefine } from './flags';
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

const probe: Action = (flags, flag) => void (isProbeFlag(flag) && flags.probe.push(flag));

/** gcc, clang and the many compilers that copy them. */
export const GCC: Dialect = {
  terminators: ['--'],
  probes: isProbeFlag,
  options: [
    ['-I*_, --include-directory=*, --include-directory _', into('user')],
    ['-I-, --include-barrier', splitSearchPath],
    ['-iquote*_', into('quote')],
    [
      '-isystem*_, -cxx-isystem*_, -stdlib++-isystem*_, -internal-isystem _, -internal-externc-isystem _',
      into('system'),
    ],
    [
      '-idirafter*_, --include-directory-after=*, --include-directory-after _, -isystem-after*_',
      into('after'),
    ],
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
    ['--ansi', (flags) => probe(flags, '-ansi')],
    ['--target=*, -target _', (flags, value) => isTargetName(value) && flags.probe.push(`--target=${value}`)],
    [
      '-arch _',
      (flags, value) =>
        isTargetName(value) && !flags.probe.includes('-arch') && flags.probe.push('-arch', value),
    ],
    ['-Wp,*', each(',', into('forwarded'))],
    ['-Xpreprocessor _, -Xclang _, -Xclang=*', into('forwarded')],
    // Their values could pass for options.
    [
      '-o _, -MF _, -MT _, -MQ _, -MJ _, -include-pch _, -Xlinker _, -Xassembler _, -Xanalyzer _, -mllvm _, --param _',
      ignore,
    ],
  ],
};
