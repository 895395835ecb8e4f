import type { FileSystem } from '../files/file-system';
import { truth } from '../preprocess/arithmetic';
import { evaluate, type ExpressionContext } from '../preprocess/expression';
import { DirectiveError, LimitError, tokenize } from '../preprocess/tokens';
import { type Condition, expressionOf } from '../scan/condition';

/** The macros by which code knows where it is compiled, without their underscores and in capitals. */
const PLATFORMS = {
  windows: 'WIN32 WIN64 WINNT WINDOWS MSC_VER MINGW32 MINGW64 CYGWIN MSYS',
  mac: 'APPLE MACH DARWIN',
  linux: 'LINUX GNU_LINUX',
  others: `VMS FREEBSD OPENBSD NETBSD DRAGONFLY SUN SOLARIS SVR4 AIX HPUX SGI OSF MVS OS390 OS400 PASE TANDEM OS2 MSDOS
    DOS DJGPP AMIGA AMIGAOS HAIKU BEOS QNX QNXNTO ANDROID EMSCRIPTEN WASI FUCHSIA MINIX VXWORKS NETWARE RISCOS
    WIN32_WCE BORLANDC WATCOMC MWERKS ICCARM IAR_SYSTEMS_ICC CC_ARM TASKING TI_ARM TI_COMPILER_VERSION CSMC GHS`,
};

/** Whether a condition can hold only on another system than this one, or with a rare compiler. */
export function isForAnotherPlatform(condition: Condition, { windows, caseSensitive }: FileSystem): boolean {
  const here = windows ? 'windows' : caseSensitive ? 'linux' : 'mac';
  const foreign = Object.entries(PLATFORMS).flatMap(([name, macros]) =>
    name === here ? [] : macros.split(/\s+/),
  );
  const unless = (name: string): ReturnType<typeof truth> =>
    truth(false, !foreign.includes(name.replace(/^_+|_+$/g, '').toUpperCase()));
  const context: ExpressionContext = {
    macroNamed: () => undefined,
    isOperator: () => false,
    isAscii: () => true,
    defined: unless,
    valueOf: unless,
    apply: () => truth(false, true),
  };
  try {
    const { value, doubtful } = evaluate(tokenize(expressionOf(condition)), context);
    return value === 0n && !doubtful;
  } catch (error) {
    if (error instanceof DirectiveError || error instanceof LimitError) return false;
    throw error;
  }
}
