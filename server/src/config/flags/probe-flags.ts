/**
 * The only flags of a repository's command line that we pass to a compiler. Each changes the predefined
 * macros or the system folders. None loads code or writes a file, and no value can hold a path.
 */
const FEATURES =
  `pic PIC pie PIE exceptions rtti openmp openacc short-wchar short-enums signed-char unsigned-char
  freestanding hosted builtin gnu89-inline inline fast-math finite-math-only math-errno trapping-math signed-zeros
  unsafe-math-optimizations associative-math reciprocal-math rounding-math signaling-nans single-precision-constant
  stack-protector stack-protector-all stack-protector-strong stack-protector-explicit cf-protection
  asynchronous-unwind-tables unwind-tables dwarf2-cfi-asm ms-extensions ms-compatibility declspec blocks objc-arc
  coroutines concepts char8_t sized-deallocation aligned-new threadsafe-statics operator-names gnu-keywords
  leading-underscore weak`.split(/\s+/);

const ALLOWED = [
  /^-std=[\w+:]+$/,
  /^-(?:ansi|pthread|undef|nostdinc\+\+|nostdlibinc|nobuiltininc|g[0-3]?|O(?:[0-9sgz]|fast)?)$/,
  /^-stdlib=lib(?:std)?c\+\+$/,
  /^-m(?!llvm|odule|ultilib|ulti-lib|ain-file)\w[\w+-]*(?:=\w[\w.+,-]*)?$/,
  new RegExp(`^-f(?:no-)?(?:${FEATURES.join('|')})$`),
  /^-fno-builtin-\w+$/,
  /^-f(?:no-)?(?:sanitize|cf-protection|gnuc-version|msc-version|ms-compatibility-version|excess-precision)=[\w.,-]+$/,
];

export function isProbeFlag(flag: string): boolean {
  return ALLOWED.some((pattern) => pattern.test(flag));
}

/** The value of `--target` or `-arch`. */
export function isTargetName(value: string): boolean {
  return /^\w[\w.-]*$/.test(value);
}
