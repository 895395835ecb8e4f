import { describe, expect, test } from 'vitest';
import { verdicts } from '../support/verdicts';

const EMITS = 'a.h defines a function or a variable';
const BY_MACRO = 'a.h uses a macro that holds a pragma or emits code';
const source = (header, code = '', top = '') =>
  `//- a.h\n${header}\n//- m.c :\n${top}\n#include "a.h"\n${code}`;

test("a prototype that a macro wraps is needed by the function's own source", async () => {
  const code = 'int first(int c) { return second(c); }\nint second(int c) { return c; }';
  expect(await verdicts(source('int EXFUN(second, (int c));', code))).toEqual([
    'm.c may need second from it',
  ]);
});

describe('a name that a macro pastes', () => {
  test.each([
    ['#define LIST(X) X(RED) X(GREEN)\n#define ITEM(n) COL_##n,\nenum { LIST(ITEM) };', '', 'COL_GREEN'],
    ['extern int NS(count);', '#define NS(n) lib_##n', 'lib_count'],
    ['float NS(gain)(void);', '#define NS(n) lib_ ## n ## _v2', 'lib_gain_v2'],
  ])('is declared by %j', async (header, top, name) => {
    const using = (used) => verdicts(source(header, `int f(void) { return ${used}; }`, top));
    expect(await using(name)).toEqual([`m.c may need ${name} from it`]);
    expect(await using(`${name}x`)).toEqual(['unneeded']);
  });

  test.each([
    ['BIG', 'b.h would be read on the wrong side of a definition of USE_BIG'],
    ['SMALL', 'unneeded'],
  ])('is tested by ENABLED(%s)', async (option, verdict) => {
    const found = await verdicts(`
      //- cfg.h
      #define USE_BIG 1
      //- a.h
      #include "cfg.h"
      int a(void);
      //- b.h
      #define ENABLED(x) USE_##x
      #if ENABLED(${option})
      #define SIZE 9
      #endif
      //- c.h
      #include "cfg.h"
      int c(void);
      //- m.c :
      #include "a.h"
      #include "b.h"
      #include "c.h"
      int f(void) { return SIZE + c(); }`);
    expect(found[0]).toBe(verdict);
  });
});

test.each([
  ['void isr(void) __attribute__((weak, alias("fallback")));', '', EMITS],
  ['void isr(void) __attribute__((noreturn));', '', 'unneeded'],
  ['void isr(void) DEFAULT;', '#define DEFAULT __attribute__((weak, __alias__("fallback")))', BY_MACRO],
  ['void isr(void) DEFAULT;', '#define DEFAULT __attribute__((cold))', 'unneeded'],
  ['static inline __attribute__((constructor)) void start(void) {}', '', EMITS],
  ['PACK_BEGIN', '#define PACK_BEGIN _Pragma("pack(1)")', BY_MACRO],
  ['inline int square(int x) { return x * x; }\nextern int square(int);', '', 'a.h defines a function'],
  ['INLINE int square(int x) { return x * x; }', '#define INLINE extern inline', BY_MACRO],
  ['INLINE int square(int x) { return x * x; }', '#define INLINE static inline', 'unneeded'],
  ['#define volatile', '', 'a.h redefines the keyword volatile'],
])('%j after %j', async (header, top, verdict) => {
  expect(await verdicts(source(header, '', top))).toEqual([verdict]);
});

test('a header that is read once only by some compilers counts each time', async () => {
  const twice = (top) =>
    verdicts(
      `//- a.h\n// bare\n${top}\n#ifdef IMPL\nint f(void) {}\n#endif\n//- m.c :\n#include "a.h"\n#define IMPL\n#include "a.h"`,
    );
  expect((await twice('#ifdef __ICCARM__\n#pragma once\n#endif'))[1]).toBe(EMITS);
  expect((await twice('#pragma once'))[1]).toBe('unneeded');
});

test.each([
  ['CFLAGS = -DVALUE=REAL', 'm.c may need REAL from it'],
  ['CFLAGS = -include pre.h', 'm.c may need REAL from it'],
  ['CFLAGS = -DVALUE=7', 'unneeded'],
])('with no database, the Makefile has a say: %s', async (makefile, verdict) => {
  const headers = '//- pre.h\n#define VALUE REAL\n//- a.h\n#define REAL 7';
  const fixture = `${headers}\n//- Makefile\n${makefile}\n//- m.c\n#include "a.h"\n#if VALUE\n#endif`;
  expect(await verdicts(fixture)).toEqual([verdict]);
});
