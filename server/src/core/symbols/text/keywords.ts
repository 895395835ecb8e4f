/** The keywords of C, and of its common compilers, by what the parser does on meeting them. */
import type { Token } from '../../preprocess/tokens';

export const enum Word {
  /** A number, a literal or a punctuator. */
  None,
  Name,
  /** From here to `Attribute`, a word can start a declaration. */
  Type,
  Qualifier,
  Storage,
  Struct,
  Enum,
  Typeof,
  Attribute,
  Asm,
  Assert,
  Statement,
  Operator,
}

/** `bool`, `true` and their kin are not here: before C23, headers declare them. */
const KEYWORDS: readonly (readonly [Word, string])[] = [
  [
    Word.Type,
    `void char short int long float double signed unsigned _Bool _Complex _Imaginary __complex__ __signed __signed__
    __int8 __int16 __int32 __int64 __int128 __auto_type`,
  ],
  [
    Word.Qualifier,
    `const volatile restrict _Atomic _Noreturn __const __const__ __volatile __volatile__ __restrict __restrict__
    __extension__ __cdecl __stdcall __fastcall __thiscall __vectorcall __unaligned __ptr32 __ptr64 __far __near
    _Nonnull _Nullable __seg_fs __seg_gs`,
  ],
  [
    Word.Storage,
    'typedef extern static auto register inline __inline __inline__ __forceinline _Thread_local __thread',
  ],
  [Word.Struct, 'struct union'],
  [Word.Enum, 'enum'],
  [Word.Typeof, 'typeof __typeof __typeof__ typeof_unqual __typeof_unqual__ _BitInt'],
  [Word.Attribute, '__attribute__ __attribute __declspec _Alignas'],
  [Word.Asm, 'asm __asm __asm__'],
  [Word.Assert, '_Static_assert'],
  [Word.Statement, 'if else for while do switch case default return break continue goto __label__'],
  [Word.Operator, 'sizeof _Alignof __alignof __alignof__ _Generic __real__ __imag__'],
];

const WORDS = new Map(KEYWORDS.flatMap(([word, texts]) => texts.split(/\s+/).map((text) => [text, word])));

export function wordOf({ kind, text }: Pick<Token, 'kind' | 'text'>): Word {
  return kind === 'name' ? (WORDS.get(text) ?? Word.Name) : Word.None;
}

export function startsDeclaration(word: Word): boolean {
  return word >= Word.Type && word <= Word.Attribute;
}

/** The compiler itself knows it, and no header declares it. */
export function isBuiltIn(name: string): boolean {
  return /^__(?:builtin|atomic|sync|c11|has)_|^__[A-Z][A-Z\d_]*__$|^(?:__func__|defined)$/.test(name);
}
