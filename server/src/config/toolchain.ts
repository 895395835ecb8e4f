import { extensionOf } from '../core/files/file-kinds';
import type { Family, Language } from '../core/preprocess/unit';

const WRAPPER = /^(?:s?ccache|distcc|icecc|buildcache|gomacc|rewrapper|pump|env|time|nice|xcrun)$/;
const FAMILIES: readonly (readonly [RegExp, Family])[] = [
  [/^(?:cl|clang-cl(?:-[\d.]+)?|icl|icx-cl)$/, 'msvc'],
  [/^icc(?:arm|avr(?:32)?|430|8051|rx|rl78|rh850|riscv|stm8|v850|78k0?r?|m16c|r32c|sh|cr16c)$/, 'iar'],
  [/^(?:armcc|armcpp|tcc51|c51|cx51|c166|c251)$/, 'keil'],
  [/^(?:armcl|cl(?:2000|430|470|500|55|6x|7x|pru|-arp32))$/, 'ti'],
];

/** `C:\Tools\GCC.EXE` is `gcc`. */
export function programName(program: string): string {
  return program
    .replace(/^.*[\\/]/s, '')
    .toLowerCase()
    .replace(/\.exe$/, '');
}

/** The command without `ccache`, `env A=b` and the like in front. */
export function unwrap(args: readonly string[]): readonly string[] {
  let start = 0;
  while (start < args.length - 1 && (WRAPPER.test(programName(args[start]!)) || /^\w+=/.test(args[start]!)))
    start++;
  // `distcc -c a.c` runs the default compiler.
  return start > 0 && args[start]!.startsWith('-')
    ? ['cc', ...args.slice(start)]
    : start > 0
      ? args.slice(start)
      : args;
}

/** A compiler that we do not know most likely takes gcc's flags. */
export function familyOf(program: string, args: readonly string[] = []): Family {
  if (args.includes('--driver-mode=cl')) return 'msvc';
  const name = programName(program);
  return FAMILIES.find(([pattern]) => pattern.test(name))?.[1] ?? 'gcc';
}

const LANGUAGES = new Map<string, Language>([
  ['c', 'c'],
  ['c++', 'c++'],
  ['objective-c', 'objective-c'],
  ['objective-c++', 'objective-c++'],
  ['assembler-with-cpp', 'assembler-with-cpp'],
]);

/** From the value of `-x`, or else as the driver tells it from the extension. Undefined if it is not preprocessed. */
export function languageOf(
  source: string,
  program: string,
  family: Family,
  named: string | undefined,
): Language | undefined {
  if (named !== undefined && named !== 'none')
    return LANGUAGES.get(named.replace(/-header$|-module$/, '').replace(/^cuda$|^hip$/, 'c++'));
  const extension = extensionOf(source);
  const lower = extension.toLowerCase();
  if (extension === 'S' || lower === 'sx' || (lower === 's' && family !== 'gcc')) return 'assembler-with-cpp';
  if (/^(?:s|asm|i|ii|rc|f\d*|for|rs|swift|go|d|o|obj)$/.test(lower)) return undefined;
  if (extension === 'm') return 'objective-c';
  if (lower === 'mm' || extension === 'M') return 'objective-c++';
  const isC = extension === 'c' || extension === 'h' || (lower === 'c' && family !== 'gcc');
  return isC && !programName(program).includes('++') ? 'c' : 'c++';
}
