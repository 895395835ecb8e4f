import { expect, test } from 'vitest';
import { verdicts } from '../support/verdicts';

/** The build is board a's. */
const boards = (a, b, code, name = 'src/m.c') =>
  verdicts(
    [
      `//- boards/a/board.h\n${a}`,
      `//- boards/b/board.h\n${b}`,
      '//- inc/clock.h\n#define HSE 8',
      '//- inc/all.h\n#include "clock.h"\nint all(void);',
      `//- ${name} : -Iinc -Iboards/a\n${code}`,
    ].join('\n'),
    name,
  );

test("a shared source keeps the board's header, and a board's own source need not", async () => {
  const rest = ['#define LED 1', '#define HAS_FPU 1', '#include <board.h>\n#ifdef HAS_FPU\n#endif'];
  expect(await boards(...rest)).toEqual(['used']);
  expect(await boards(...rest, 'boards/a/src/m.c')).toEqual(['unneeded']);
});

test.each([
  ['(HSE * 2)', 'm.c may need HSE from clock.h'],
  ['2', 'unneeded'],
])("another board's header may need a line: %s", async (value, verdict) => {
  const code = '#include "board.h"\n#include "clock.h"\nint speed = CLOCK;';
  expect(await boards('#define CLOCK 1', `#define CLOCK ${value}`, code)).toEqual(['used', verdict]);
});

test("what one board's header includes does not replace a line", async () => {
  const code = '#include "board.h"\n#include "all.h"\nint speed = LED + HSE;';
  const rest = ['#include "clock.h"\n#define LED 1', '#define LED 2', code];
  expect(await boards(...rest)).toEqual(['used', 'm.c needs HSE from clock.h']);
  expect(await boards(...rest, 'boards/a/src/m.c')).toEqual(['used', 'unneeded']);
});
