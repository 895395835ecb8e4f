import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../server/src/core/limits';
import { editBytes } from '../../server/src/core/edits/line-edits';
import { survey, verdictsOn } from '../../server/src/core/features/unneeded/unneeded';
import { usesOf } from '../../server/src/core/symbols/uses';
import { finish } from '../../server/src/core/task';
import { project } from '../support/fixture';
import { verdicts, withGuards } from '../support/verdicts';

const single = (header, code) => `//- a.h\n${header}\n//- m.c :\n#include "a.h"\n${code}\n`;

describe('what a header declares', () => {
  test.each([
    ['int a(void);', 'a'],
    ['extern const char *const names[], *a;', 'a'],
    ['typedef void (*a)(int count);', 'a'],
    ['typedef int (CALLBACK *a)(void);', 'a'],
    ['void (*a(int number))(int);', 'a'],
    ['typedef struct { int x; } A, *PA;', 'PA'],
    ['enum { ONE = SIZE(1, 2), A };', 'A'],
    ['struct outer { enum { A } kind; };', 'A'],
    ['API result_t a(handle_t) NO_RETURN;', 'a'],
    ['extern int a __read_mostly;', 'a'],
    ['int a PROTO((int));', 'a'],
    ['extern int NOTHROW(a(const char *text));', 'a'],
    ['__printf(1, 2) void a(const char *format, ...);', 'a'],
    ['static inline int a(int count) { return count; }', 'a'],
    ['DECLARE(int, a);', 'a'],
    ['#ifdef __cplusplus\nextern "C" {\n#endif\nint a(void);\n#ifdef __cplusplus\n}\n#endif', 'a'],
    ['#if WIDE\nlong a(\n#else\nint a(\n#endif\nvoid);', 'a'],
    ['#define a(x) x', 'a'],
  ])('%j declares %s', async (header, name) => {
    const { map, file } = await project(
      withGuards(single(header, `void f(int count, int x) { use(${name}); }`)),
    );
    const [names] = finish(usesOf(map, file('m.c'))).values();
    expect(names.map((use) => use.name)).toEqual([name]);
  });

  test.each([
    ['nothing of it is named', 'int a(void);', 'int one = 1;'],
    ['it is named in a comment and a string', 'int a(void);', '/* a() */ const char *text = "a";'],
    ['a parameter has the name', 'int a(int count);', 'int twice(int count) { return 2 * count; }'],
    ['a local has the name', 'static inline void a(void) { int count; }', 'int count;'],
    ['a member has the name', 'struct a { int count; } __attribute__((packed));', 'int count;'],
    ['its assembly is not C', '#ifdef __ASSEMBLER__\n.macro a\n.endm\n#endif', 'int one = 1;'],
  ])('a line goes when %s', async (_, header, code) => {
    expect(await verdicts(single(header, code))).toEqual(['unneeded']);
  });

  test.each([
    ['const int table[] = { 1, 2 };', 'defines the variable table'],
    ['int counter;', 'defines the variable counter'],
    ['int a(void) { return 1; }', 'defines the function a'],
    ['#pragma pack(1)', 'has a #pragma'],
    ['#undef DEBUG', 'has #undef DEBUG'],
    ['_Static_assert(sizeof(int) == 4, "");', 'has an assertion'],
    ['REGISTER(a);', 'has code that could not be parsed, on line 2'],
    ['#if !defined(BOARD)\n#error Choose a board\n#endif', 'has an #error or a #warning'],
    ['// IWYU pragma: always_keep', 'is marked IWYU pragma: always_keep'],
  ])('%j keeps its line, since it %s', async (header, effect) => {
    expect(await verdicts(single(header, 'int one = 1;'))).toEqual([`a.h ${effect}`]);
  });

  test.each([
    [
      'in a branch that this build skips',
      'void trace(void);',
      '#ifdef DEBUG\nvoid f(void) { trace(); }\n#endif',
    ],
    ['that only another build declares', '#ifdef BIG\n#define USB 1\n#endif', '#ifdef USB\nint usb;\n#endif'],
    [
      'that a settings header has commented out',
      '/* #undef HAVE_USB */',
      '#ifdef HAVE_USB\nint usb;\n#endif',
    ],
    ['that the file defines', 'int run(void);', 'int run(void) { return 0; }'],
    ['in the body of a macro', 'int a(void);', '#define CALL a()'],
  ])('a name %s is used', async (_, header, code) => {
    expect(await verdicts(single(header, code))).toEqual(['used']);
  });
});

test.each([
  [
    'a struct that is never named',
    `//- a.h\nstruct point { int x; };\n//- b.h\nstruct point;\nstruct point *get(void);`,
    'int f(void) { return get()->x; }',
    'm.c may need point from a.h',
  ],
  [
    'a macro of another header',
    `//- a.h\nvoid put(int);\n//- b.h\n#define LOG(c) put(c)`,
    'void f(void) { LOG(1); }',
    'm.c needs put from a.h',
  ],
  [
    'a later header',
    `//- a.h\ntypedef int u32;\n//- b.h\nu32 b(void);`,
    'int f(void) { return b(); }',
    'b.h needs u32 from a.h',
  ],
  [
    'a tag in a prototype',
    `//- a.h\nstruct s;\n//- b.h\nint b(struct s *);`,
    'int f(void) { return b(0); }',
    'b.h needs s from a.h',
  ],
  [
    'a setting that a later header tests',
    `//- a.h\n#define BIG\n//- b.h\n#ifdef BIG\n#define N 9\n#endif`,
    'char c[N];',
    'b.h needs BIG from a.h',
  ],
  ['a pasted name', `//- a.h\n#define UART2 4\n//- b.h\n#define REG(n) UART##n`, 'int r = REG(2);', 'used'],
  [
    'a table that is no header',
    `//- a.h\n#define RED 1\n//- b.h\nint b[] = {\n#include "t.def"\n};\n//- t.def\nRED,`,
    'int *p = b;',
    't.def needs RED from a.h',
  ],
])('a line stays for %s', async (_, headers, code, reason) => {
  expect(await verdicts(`${headers}\n//- m.c :\n#include "a.h"\n#include "b.h"\n${code}`)).toEqual([
    reason,
    'used',
  ]);
});

test('a line stays for a name that only a flag mentions', async () => {
  const fixture = '//- a.h\nenum { FAST };\n//- m.c : -DMODE=FAST\n#include "a.h"\nint mode = MODE;';
  expect(await verdicts(fixture)).toEqual(['m.c needs FAST from a.h']);
});

describe('a header that comes again later', () => {
  const around = (between, again = '#include "cfg.h"') => `
    //- cfg.h
    #define BIG 1
    struct settings { char c; int i; };
    //- buf.h
    ${between}
    //- all.h
    ${again}
    #define VERSION 1
    //- m.c :
    #include "cfg.h"
    #include "buf.h"
    #include "all.h"
    char buffer[SIZE + VERSION];`;

  test('can go', async () => {
    expect(await verdicts(around('#define SIZE 8'))).toEqual(['unneeded', 'used', 'used']);
  });

  test('stays if a condition in between tests it', async () => {
    const [first] = await verdicts(around('#ifdef BIG\n#define SIZE 64\n#else\n#define SIZE 8\n#endif'));
    expect(first).toBe('buf.h needs BIG from cfg.h');
  });

  test.each([
    ['#pragma pack(1)', 'buf.h has a #pragma, and would change places with cfg.h'],
    ['#pragma pack(push, 1)\n#pragma pack(pop)', 'unneeded'],
  ])('with %j in between: %s', async (pragmas, verdict) => {
    expect((await verdicts(around(`${pragmas}\n#define SIZE 8`)))[0]).toBe(verdict);
  });

  test('stays if it comes again only under a condition', async () => {
    const [first] = await verdicts(around('#define SIZE BIG', '#ifndef SMALL\n#include "cfg.h"\n#endif'));
    expect(first).toBe('m.c needs BIG from cfg.h');
  });

  test.each([
    ['int read(void);', '#define read slow_read'],
    ['static inline int read(int x) { return x; }', 'int read(int);\n#define read(x) slow_read(x)'],
    ['static inline int read(int x) { return x; }', '#define read(x) slow_read(x)'],
    ['extern int read;', '#define read 1'],
    ['typedef int read;', '#define read long'],
    ['enum { read };', '#define read 0'],
  ])('stays if %j would then be reached by %j', async (declaration, macro) => {
    const [first] = await verdicts(`
      //- a.h
      ${declaration}
      //- all.h
      #include "a.h"
      int all(void);
      //- rename.h
      ${macro}
      #define SLOW 1
      //- m.c :
      #include "a.h"
      #include "rename.h"
      #include "all.h"
      int f(void) { return all() + SLOW; }`);
    expect(first).toBe("a.h would be read on the other side of rename.h's macro read");
  });
});

test('a line stays if some configuration would then emit code in another order', async () => {
  const fixture = (between) => `
    //- f.h
    static inline int f(void) { return 1; }
    //- data.h
    #ifdef A
    #include "f.h"
    #endif
    #ifdef B
    #include "f.h"
    #endif
    ${between}
    //- m.c
    #include "data.h"
    #include "f.h"
    int g(void) { return f() + data; }`;
  const second = async (between) => (await verdicts(fixture(between), 'data.h'))[1];
  expect(await second('int data = 1;')).toBe(
    'f.h defines a function, and would change places with data.h (when m.c is compiled)',
  );
  expect(await second('extern int data;')).toBe('unneeded');
});

test('an umbrella offers what it includes, and another header does not', async () => {
  const fixture = `
    //- gpio.h
    int gpio(void);
    //- kit.h
    #include "gpio.h"
    //- other.h
    #include "gpio.h"
    int other(void);
    //- m.c
    #include "kit.h"
    #include "other.h"
    int f(void) { return gpio(); }`;
  expect(await verdicts(fixture)).toEqual(['used', 'unneeded']);
  expect(await verdicts(fixture, 'kit.h')).toEqual(['kit.h passes it on to its includers']);
});

test('marks and comments keep a line', async () => {
  expect(
    await verdicts(`
      //- a.h b.h c.h d.h
      int a(void);
      //- inner.h
      // IWYU pragma: private
      int inner(void);
      //- outer.h
      #include "inner.h"
      int outer(void);
      //- m.c
      #include "a.h" // IWYU pragma: keep
      #include "b.h" /* IWYU pragma: export */
      #include "c.h" // include-map: ignore unneeded
      #include "d.h"
      #include "outer.h"
      int f(void) { return inner(); }`),
  ).toEqual([
    'it is marked IWYU pragma: keep',
    'it is marked IWYU pragma: export',
    'its comment says so',
    'unneeded',
    'used',
  ]);
});

test.each([
  [
    'a missing header',
    '//- a.h\n//- m.c\n#include "a.h"\n#include "gone.h"',
    'gone.h (m.c, line 2) was not found',
  ],
  [
    'a header that misses one',
    '//- a.h\nint a(void);\n//- b.h\n#include "gone.h"\n//- m.c\n#include "a.h"\n#include "b.h"',
    'gone.h (b.h, line 2) was not found',
  ],
  [
    'a contested guess',
    '//- x/a.h y/a.h\n//- m.c\n#include "a.h"',
    'it could mean another file of that name',
  ],
  [
    'braces around it',
    '//- a.h\n//- m.c\nint codes[] = {\n#include "a.h"\n};',
    'it stands inside a declaration',
  ],
  [
    'a template',
    '//- a.h\n//- a.h.in\n#cmakedefine X\n//- m.c\n#include "a.h"',
    'a.h is made from a template, and may hold more in another build',
  ],
  ['a generator', '//- a.h\n//- m.c\n/* Do not edit. */\n#include "a.h"', 'm.c is generated'],
  ['a unit in C++', '//- a.h\n//- m.c : -x c++\n#include "a.h"', 'm.c is not plain C'],
])('%s keeps a line', async (_, fixture, reason) => {
  expect((await verdicts(fixture))[0]).toBe(reason);
});

describe('a computed include', () => {
  const BOARDS = `
    //- regs.h
    #define REG 1
    //- a.h
    #define ID 1
    //- b.h
    #include "regs.h"
    #define ID 2
    //- uses-regs.h
    static inline int id(void) { return REG; }`;
  const choice = (other) =>
    `#ifdef B\n#define PORT "${other}"\n#else\n#define PORT "a.h"\n#endif\n#include PORT`;

  test.each(['m.c', 'm.c :'])('may lead %s to a header whose line it needs', async (source) => {
    const fixture = `${BOARDS}\n//- ${source}\n${choice('b.h')}\nint f(void) { return REG; }`;
    expect(await verdicts(fixture, 'b.h')).toEqual(['m.c needs REG from regs.h']);
  });

  test.each([
    ['is lost', ''],
    ['comes later', '#include "b.h"'],
  ])("may lead to another board's header, which needs one that %s", async (_, later) => {
    const source = `#include "regs.h"\n${choice('uses-regs.h')}\n${later}`;
    const [verdict] = await verdicts(`${BOARDS}\n//- m.c :\n${source}`);
    expect(verdict).toBe('uses-regs.h may need REG from regs.h');
  });

  test('may name anything when a flag defines its macro', async () => {
    const [verdict] = await verdicts(
      `${BOARDS}\n//- m.c : -DPORT=<a.h> -I.\n#include "regs.h"\n#include PORT`,
    );
    expect(verdict).toBe('#include PORT (m.c, line 2) may name any header');
  });

  test('counts in a branch that no build takes today', async () => {
    const source = '#include "regs.h"\n#ifdef WANT\n#include "port.h"\n#endif';
    const [verdict] = await verdicts(`${BOARDS}\n//- port.h\n${choice('uses-regs.h')}\n//- m.c :\n${source}`);
    expect(verdict).toBe('uses-regs.h may need REG from regs.h');
  });

  test('that nothing explains may mean a header with no includer', async () => {
    expect(await verdicts(`${BOARDS}\n//- m.c\n#include PORT`, 'b.h')).toEqual([
      'nothing is seen to include this file, but an #include of a macro may',
    ]);
    expect(await verdicts(BOARDS, 'b.h')).toEqual(['unneeded']);
  });
});

describe('a guard that another file defines', () => {
  const guarded = (guard, text) => `// bare\n#ifndef ${guard}\n#define ${guard}\n${text}\n#endif`;
  const chip = (guard) => guarded(guard, '#define BASE 1\n#include "adc.h"\n#include "fmc.h"');
  const fixture = (guard, top = '') =>
    [
      `//- chip.h\n${chip('CHIP_H')}`,
      `//- own.h\n${chip(guard)}`,
      '//- adc.h\n#include "chip.h"\nint adc(void);',
      '//- fmc.h\n#define PAGE 512',
      `//- m.c :\n${top}\n#include "own.h"\nint f(void) { return adc() + PAGE; }`,
    ].join('\n');

  test.each([
    ['a copy of the header', fixture('CHIP_H'), 'm.c needs PAGE from fmc.h'],
    ['the source', fixture('OWN_H', '#define CHIP_H'), 'm.c needs PAGE from fmc.h'],
    ['a flag', fixture('OWN_H').replace('m.c :', 'm.c : -DCHIP_H'), 'm.c needs PAGE from fmc.h'],
    ['nothing', fixture('OWN_H'), 'unneeded'],
  ])('hides what its header brings in: %s', async (_, files, verdict) => {
    expect((await verdicts(files, 'own.h'))[1]).toBe(verdict);
  });

  test('keeps the line that makes one of them the first', async () => {
    const files = `//- quiet.h\n${guarded('LOG_H', 'int quiet(void);')}\n//- log.h\n${guarded('LOG_H', 'int loud = 1;')}`;
    const [verdict] = await verdicts(`${files}\n//- m.c :\n#include "quiet.h"\n#include "log.h"`);
    expect(verdict).toBe('log.h may need LOG_H from quiet.h');
  });
});

describe("a header's line", () => {
  const TOP = `
    //- lib/a.h
    int a(void);
    //- lib/b.h
    int b(void);
    //- lib/top.h
    #include "a.h"
    #include "b.h"
    int top(void);
    //- lib/mid.h
    #include "top.h"
    static inline int mid(void) { return top() + a(); }
    //- calm.c
    #include "lib/top.h"
    int calm(void) { return top(); }
    //- far.c
    #include "lib/mid.h"
    int far(void) { return mid(); }
    //- m.c
    #include "lib/top.h"
    int f(void) { return top() + a(); }`;

  test('stays while an includer relies on it, and saves for each source when it goes', async () => {
    const { map, file } = await project(withGuards(TOP));
    const { unneeded, forIncluders } = finish(survey(map, [file('lib/top.h')]));
    expect(unneeded.map(({ include, savedBytes }) => [include.name.text, savedBytes])).toEqual([
      ['b.h', 3 * 26],
    ]);
    expect(forIncluders.map(({ name }) => name.text)).toEqual(['a.h']);
  });

  test('is judged for a C++ source by the names that are written there', async () => {
    const second = async (code) =>
      (await verdicts(`${TOP}\n//- x.cpp\n#include "lib/top.h"\n${code}`, 'lib/top.h'))[1];
    expect(await second('class X { int f() { return ::top(); } };')).toBe('unneeded');
    expect(await second('template <class T> T f() { return b(); }')).toBe('x.cpp may need b from b.h');
  });

  test('is tried for a hint only up to a limit of includers, and for a list on all', async () => {
    const sources = Array.from({ length: LIMITS.hintReaders + 1 }, (_, index) => `s${index}.c`);
    const { map, file } = await project(withGuards(`${TOP}\n//- ${sources.join(' ')}\n#include "lib/top.h"`));
    const found = finish(verdictsOn(map, file('lib/top.h')));
    expect(found.get(map.includesOf(file('lib/top.h'))[1]).reason).toMatch(
      /^more than 1,000 files include this one/,
    );
    const totals = new Set();
    const { unneeded } = finish(survey(map, [file('lib/top.h')], { onProgress: (done) => totals.add(done) }));
    expect([unneeded.map(({ include }) => include.name.text), totals.size > sources.length]).toEqual([
      ['b.h'],
      true,
    ]);
  });

  test('is judged anew when an includer changes', async () => {
    const opened = await project(withGuards(TOP));
    const count = () => finish(survey(opened.map, [opened.file('lib/top.h')])).unneeded.length;
    expect(count()).toBe(1);
    await opened.type('calm.c', '#include "lib/top.h"\nint calm(void) { return b(); }');
    expect(count()).toBe(0);
  });
});

test('of two lines that each could go, only one goes in a set', async () => {
  const { map } = await project(
    withGuards(`
      //- a.h
      int a(void);
      //- one.h
      #include "a.h"
      int one(void);
      //- two.h
      #include "a.h"
      int two(void);
      //- m.c
      #include "one.h"
      #include "two.h"
      int f(void) { return one() + two() + a(); }`),
  );
  const count = (together) => finish(survey(map, map.files(), { together })).unneeded.length;
  expect([count(false), count(true)]).toEqual([2, 1]);
});

test.each([
  ['\ufeff#include "a.h"\r\nint é;\r\n', 'utf8', '\ufeffint é;\r\n'],
  ['\ufeffint é;\r\n  #include "a.h" /* two\r\n lines */\r\nint b;', 'utf16le', '\ufeffint é;\r\nint b;'],
  ['/* é */\r#include "a.h"\rint b;\r', 'latin1', '/* é */\rint b;\r'],
  ['/* a\n*/ #include "a.h"\nint b;\n', 'utf8', '/* a\n*/ \nint b;\n'],
  ['int b;\n#include \\\n"a.h"', 'utf8', 'int b;\n'],
])('a line is taken out of %j in %s, and the rest stays', async (text, encoding, expected) => {
  const bytes = Buffer.from(text, encoding);
  const { map, file } = await project({ 'a.h': '', 'm.c': bytes });
  const edits = [{ include: map.includesOf(file('m.c'))[0], kind: 'remove' }];
  expect(editBytes(bytes, edits).toString(encoding)).toBe(expected);
  expect(() => editBytes(Buffer.from(`\n\n${text}`), edits)).toThrow('changed since');
});

test('in Shift JIS, a comment that ends in the byte of a backslash does not take the next line along', async () => {
  const comment = '// \x95\x5c\r\n';
  const bytes = Buffer.from(`${comment}#include "a.h" ${comment}int b; ${comment}`, 'latin1');
  const { map, file } = await project({ 'a.h': '', 'm.c': bytes }, { editorFiles: { encoding: 'shiftjis' } });
  const edits = [{ include: map.includesOf(file('m.c'))[0], kind: 'remove' }];
  expect(editBytes(bytes, edits, map.charsetOf(file('m.c'))).toString('latin1')).toBe(
    `${comment}int b; ${comment}`,
  );
});

test('sources that find different headers through one line are each judged by their own', async () => {
  const { map, file } = await project(
    withGuards(`
      //- api.h
      int api(void);
      //- lib.h
      #include <port.h>
      int lib(void);
      //- full/port.h
      #include "../api.h"
      //- lean/port.h
      int lean(void);
      //- full/a.c : -I. -Ifull
      #include "lib.h"
      #include "extra.h"
      int f(void) { return lib() + api(); }
      //- lean/b.c : -I. -Ilean
      #include "lib.h"
      #include "extra.h"
      int f(void) { return lib() + api(); }
      //- extra.h
      #include "api.h"
      int extra(void);`),
  );
  const kindsIn = (name) => [...finish(verdictsOn(map, file(name))).values()].map(({ kind }) => kind).sort();
  expect(['full/a.c', 'lean/b.c'].map(kindsIn)).toEqual([
    ['unneeded', 'used'],
    ['kept', 'used'],
  ]);
});
