import { describe, expect, test } from 'vitest';
import { verdicts } from '../support/verdicts';

const defines = (name) => `a.h defines the function ${name}`;
const source = (header, code = '', top = '') =>
  `//- a.h\n${header}\n//- m.c :\n${top}\n#include "a.h"\n${code}`;

test('a prototype that an unknown macro wraps keeps its line', async () => {
  const code = 'int first(int c) { return second(c); }\nint second(int c) { return c; }';
  expect(await verdicts(source('int EXFUN(second, (int c));', code))).toEqual([
    'a.h has code that could not be parsed, on line 2',
  ]);
});

describe('a name that a macro pastes', () => {
  test.each([
    ['#define LIST(X) X(RED) X(GREEN)\n#define ITEM(n) COL_##n,\nenum { LIST(ITEM) };', '', 'COL_GREEN'],
    ['extern int NS(count);', '#define NS(n) lib_##n', 'lib_count'],
    ['float NS(gain)(void);', '#define NS(n) lib_ ## n ## _v2', 'lib_gain_v2'],
  ])('is declared by %j', async (header, top, name) => {
    const using = (used) => verdicts(source(header, `int f(void) { return ${used}; }`, top));
    expect(await using(name)).toEqual(['used']);
    expect(await using(`${name}x`)).toEqual(['unneeded']);
  });

  test.each([
    ['alt_##n', 'used'],
    ['std_##n + 1', 'unneeded'],
  ])("is found in every call when another build's macro is %s", async (body, verdict) => {
    const top = `#ifdef OTHER\n#define GET(n) ${body}\n#else\n#define GET(n) std_##n\n#endif`;
    const code = 'int std_one, std_two;\nint f(void) { return GET(one) + GET(two); }';
    expect(await verdicts(source('extern int alt_two;', code, top))).toEqual([verdict]);
  });

  test.each([
    ['BIG', 'b.h needs USE_BIG from cfg.h'],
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
  ['void isr(void) __attribute__((weak, alias("fallback")));', '', defines('isr')],
  ['void isr(void) __attribute__((noreturn));', '', 'unneeded'],
  ['void isr(void) DEFAULT;', '#define DEFAULT __attribute__((weak, __alias__("fallback")))', defines('isr')],
  ['void isr(void) DEFAULT;', '#define DEFAULT __attribute__((cold))', 'unneeded'],
  ['static inline __attribute__((constructor)) void start(void) {}', '', defines('start')],
  ['PACK_BEGIN', '#define PACK_BEGIN _Pragma("pack(1)")', 'a.h has a #pragma'],
  ['inline int square(int x) { return x * x; }\nextern int square(int);', '', defines('square')],
  ['INLINE int square(int x) { return x * x; }', '#define INLINE extern inline', defines('square')],
  ['INLINE int square(int x) { return x * x; }', '#define INLINE static inline', 'unneeded'],
])('%j after %j', async (header, top, verdict) => {
  expect(await verdicts(source(header, '', top))).toEqual([verdict]);
});

test.each([
  ['volatile int flag;', 'used'],
  ['int flag;', 'unneeded'],
])('a keyword that is defined away matters to %j', async (code, verdict) => {
  expect((await verdicts(source('#define volatile', code)))[0]).toBe(verdict);
});

test.each([
  [
    'a name pasted by another definition',
    '#define USART2 4',
    '#ifdef NEW\n#define REG(n) USART##n\n#else\n#define REG(n) n\n#endif',
    'int r = REG(2);',
    'used',
  ],
  [
    'a piece that another build defines otherwise',
    '#define UART2 4',
    '#define CAT(a, b) a##b\n#define AT(b) CAT(UART, b)\n#define UART1 3\n#ifdef B\n#define N 2\n#else\n#define N 1\n#endif',
    'int r = AT(N);',
    'm.c may need UART2 from a.h',
  ],
  [
    'a variable that another build defines',
    'EXTERN int count;',
    '#ifdef MAIN\n#define EXTERN\n#else\n#define EXTERN extern\n#endif',
    '',
    'a.h may define the variable count',
  ],
  ['the counter', 'enum { FIRST = __COUNTER__ };', '', 'int second = __COUNTER__;', 'used'],
  [
    "another system's feature macro",
    '#define _LARGE_FILES 1',
    '',
    '#include <stdio.h>',
    'stdio.h may need _LARGE_FILES from a.h',
  ],
  [
    'an argument that this build drops',
    'int count(void);',
    '#define LOG(x)',
    'void f(void) { LOG(count()); }',
    'used',
  ],
  [
    'code that cannot be parsed',
    'int a(void);',
    '',
    'int port @ 0x40;',
    'm.c has code that could not be parsed, on line 3',
  ],
])('a line stays for %s', async (_, header, top, code, verdict) => {
  expect((await verdicts(source(header, code, top)))[0]).toBe(verdict);
});

test('a header that is read once only by some compilers counts each time', async () => {
  const twice = (top) =>
    verdicts(
      `//- a.h\n// bare\n${top}\n#ifdef IMPL\nint f(void) {}\n#endif\n//- m.c :\n#include "a.h"\n#define IMPL\n#include "a.h"`,
    );
  expect((await twice('#ifdef __ICCARM__\n#pragma once\n#endif'))[1]).toBe(defines('f'));
  expect((await twice('#pragma once'))[1]).toBe('unneeded');
});

test.each([
  ['CFLAGS = -DVALUE=REAL', 'm.c may need REAL from a.h'],
  ['CFLAGS = -include pre.h', 'm.c may need REAL from a.h'],
  ['CFLAGS = -DVALUE=7', 'unneeded'],
])('with no database, the Makefile has a say: %s', async (makefile, verdict) => {
  const headers = '//- pre.h\n#define VALUE REAL\n//- a.h\n#define REAL 7';
  const fixture = `${headers}\n//- Makefile\n${makefile}\n//- m.c\n#include "a.h"\n#if VALUE\n#endif`;
  expect(await verdicts(fixture)).toEqual([verdict]);
});
