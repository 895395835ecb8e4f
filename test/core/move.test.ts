import { expect, test } from 'vitest';
import { planMoves } from '../../server/src/core/queries/move/plan';
import { finish } from '../../server/src/core/task';
import { project } from '../support/fixture';

async function check(fixture, moves, expected, options) {
  const { map, path } = await project(fixture, options);
  const { rewrites, skipped } = finish(
    planMoves(
      map,
      Object.entries(moves).map(([from, to]) => ({ from: path(from), to: path(to) })),
    ),
  );
  expect(
    [...rewrites, ...skipped].map(
      ({ include, spelling, reason }) => `${include.file.name}: ${spelling ?? reason}`,
    ),
  ).toEqual(expected);
}

test.each(['', ' : -Iinc'])('each line keeps its style%s', (flags) =>
  check(
    `//- inc/net/ip.h\n//- src/m.c${flags}\n#include <net/ip.h>\n#include "net/ip.h"\n#include "../inc/net/ip.h"`,
    { 'inc/net': 'inc/stack/v4' },
    ['m.c: <stack/v4/ip.h>', 'm.c: "stack/v4/ip.h"', 'm.c: "../inc/stack/v4/ip.h"'],
  ),
);

test("a moved file's own includes follow, also the dead ones", () =>
  check('//- a.h b.h\n//- m.c\n#include "./a.h"\n#if 0\n#include "b.h"\n#endif', { 'm.c': 'src/m.c' }, [
    'm.c: "../a.h"',
    'm.c: "../b.h"',
  ]));

test('files that move together need no edit', () =>
  check('//- a.h\n//- m.c\n#include "a.h"', { 'm.c': 'src/m.c', 'a.h': 'src/a.h' }, []));

test('a batch is planned as a whole', () =>
  check('//- a.h b.h\n//- m.c\n#include "a.h"\n#include "b.h"', { 'a.h': 'b.h', 'b.h': 'c.h' }, [
    'm.c: "b.h"',
    'm.c: "c.h"',
  ]));

test('an include that the moved file would capture is respelled', () =>
  check('//- inc/x.h lib/y.h\n//- src/m.c : -Iinc\n#include "x.h"', { 'lib/y.h': 'src/x.h' }, [
    'm.c: "../inc/x.h"',
  ]));

test('a rename of case alone on Windows keeps the includes right on Linux', () =>
  check('//- uart.h\n//- m.c\n#include "uart.h"', { 'uart.h': 'Uart.h' }, ['m.c: "Uart.h"'], {
    platform: 'windows',
  }));

test.each([
  [
    '//- A/x.h B/x.h\n//- m.c : -IA\n#include <x.h>\n//- m.c : -IB',
    { 'A/x.h': 'A/y.h' },
    'no spelling in its style leads to A/x.h in every unit',
  ],
  [
    '//- inc/x.h\n//- m.c : -Iinc\n#include <x.h>',
    { 'inc/x.h': 'lib/x.h' },
    'no spelling in its style leads to inc/x.h in every unit',
  ],
  [
    '//- inc/x.h\n//- m.c : -Iinc\n#include "x.h"',
    { inc: 'api' },
    "the search folder inc moves: change the build's flags",
  ],
  ['//- A/x.h B/x.h\n//- m.c\n#include "x.h"', { 'A/x.h': 'A/y.h' }, 'it could mean several files'],
  [
    '//- x.h\n//- m.c :\n#define NAME "x.h"\n#include NAME',
    { 'x.h': 'y.h' },
    'its name is computed by a macro',
  ],
  ['//- x.h\n//- m.c : -include x.h', { 'x.h': 'y.h' }, 'a compiler flag names it'],
])('what cannot be made right is reported: %#', (fixture, moves, reason) =>
  check(fixture, moves, [`m.c: ${reason}`]),
);
