import { expect, test } from 'vitest';
import { readingsOf } from '../../server/src/core/symbols/reading/read';
import { finish } from '../../server/src/core/task';
import { project } from '../support/fixture';
import { summarizer } from '../support/summaries';

const check = (title, cases) =>
  test.each(cases)(`${title}: %j`, async (text, printed) =>
    expect((await summarizer())(text).printed.split('\n').join(' | ')).toBe(printed),
  );

check('declarations', [
  ['typedef void (*handler)(code_t code);', 'type: handler | needs: code_t'],
  ['enum mode { OFF, ON = LAST };', 'value: OFF, ON | body: mode | uses: LAST'],
  [
    'struct list { struct node *first; item_t head; };',
    'body: list | tag: node | names: tag node | needs whole: item_t',
  ],
  ['int send(struct bus *to);', 'value: send | needs: tag bus'],
  ['struct bus; int send(struct bus *to);', 'value: send | tag: bus | names: tag bus'],
  ['int sum(const struct item list[]);', 'value: sum | needs whole: tag item'],
  ['#define API(name) lib_##name\nlong API(open)(void);', 'macro: API | value: lib_open | expands: API'],
]);

check('scopes', [
  ['static inline int f(int n) { int k = n; return k + other; }', 'value: f | defines: f | uses: other'],
  [
    'static inline void f(void) { for (int i = 0;;) if (i) i++; else i--; i = 0; }',
    'value: f | defines: f | uses: i',
  ],
  [
    'static inline int f(void) { again: goto again; return p->count + q.size; }',
    'value: f | defines: f | uses: p, q',
  ],
  [
    'static inline int f(void) { return ({ int t = 1; t; }) + __builtin_offsetof(pair, left); }',
    'value: f | defines: f | uses: pair',
  ],
  ['static inline void f(void) { asm("" : [out] "=r"(x) : : : done); }', 'value: f | defines: f | uses: x'],
  [
    'static inline int f(void) {\n#ifdef __STDC__\nint n;\n#endif\nreturn n; }',
    'value: f | tests: __STDC__ | defines: f | may use: n?',
  ],
]);

check('other branches', [
  ['#ifdef DEBUG\nvoid trace(level_t);\n#endif', 'value: trace? | tests: DEBUG | needs: level_t?'],
  ['#if 0\nno C at all\n#endif', ''],
  [
    '#ifdef BIG\n#define N wide\n#else\n#define N 1\n#endif\nextern char a[N];',
    'macro: N, N? | value: a | tests: BIG | expands: N | may use: [wide?]',
  ],
  [
    '#define LOG(x)\nstatic inline void f(void) { LOG(count()); }',
    'macro: LOG | value: f | expands: LOG | defines: f | may use: count?',
  ],
]);

check('effects', [
  ['int counter;', 'value: counter | defines: counter | effect: defines the variable counter'],
  ['register long current __asm__("rbx");', 'value: current | effect: reserves a register for current'],
  ['int open(void) __asm__("open64");', 'value: open | effect: gives open an asm label'],
  ['#define PACK _Pragma("pack(1)")\nPACK', 'macro: PACK | expands: PACK | effect: has a #pragma'],
  ['#define _LARGE_FILES 1', 'macro: _LARGE_FILES | feature: _LARGE_FILES'],
  ['#define X(n) int n(void);\nX(a)\n#undef X', 'undef: X | value: a | expands: X'],
  [
    'int f(a, b) int a; char *b; { return a; }',
    'value: f | defines: f | may use: a?, b? | effect: defines the function f',
  ],
]);

check('code that cannot be parsed', [
  [
    'REGISTER(a, b);\nint f(void);',
    'value: f | possibly: REGISTER, a, b | may use: REGISTER, a, b | unparsed: offset 0',
  ],
]);

test('an expansion that does not end is cut off, and leaves the file unparsed', async () => {
  const doubling = Array.from({ length: 40 }, (_, n) => `#define M${n + 1} M${n} M${n}`).join('\n');
  expect((await summarizer())(`${doubling}\nint a = M40;`).summary.unparsed.isTaken).toBe(true);
});

test('sources share the summary of a header unless they differ in a macro that it reads', async () => {
  const { map, file } = await project(`
    //- h.h
    extern TYPE value;
    //- a.c : -DTYPE=int -DOTHER
    #include "h.h"
    //- b.c : -DTYPE=int
    #include "h.h"
    //- c.c : -DTYPE=word
    #include "h.h"`);
  const [a, b, c] = ['a.c', 'b.c', 'c.c'].map(
    (name) => finish(readingsOf(map, file(name)))[0].byFile.get(file('h.h'))[0].summary,
  );
  expect([a === b, a === c]).toEqual([true, false]);
});
