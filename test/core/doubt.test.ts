import { describe, expect, test } from 'vitest';
import { workspaceContext } from '../../server/src/core/context/context';
import { cycles } from '../../server/src/core/features/cycles/cycles';
import { otherCandidates } from '../../server/src/core/context/candidates';
import { neighbours } from '../../server/src/core/features/neighbours/neighbours';
import { lineage, why } from '../../server/src/core/features/why/why';
import { finish } from '../../server/src/core/task';
import { project } from '../support/fixture';

test.each([
  ['a guess', '//- src/inc/x.h far/x.h\n//- src/m.c\n#include "x.h"', ['far/x.h']],
  ['the only match', '//- inc/hw/x.h far/x.h\n//- src/m.c\n#include "hw/x.h"', []],
  ['a file found beside', '//- src/x.h far/x.h\n//- src/m.c\n#include "x.h"', []],
  [
    "a name taken to be the system's",
    '//- libc/stdio.h /usr/include/stdio.h\n//- src/m.c\n#include <stdio.h>',
    ['libc/stdio.h'],
  ],
  ['the same in a unit', '//- libc/stdio.h /usr/include/stdio.h\n//- src/m.c :\n#include <stdio.h>', []],
  ['a name that a unit finds', '//- A/x.h B/x.h\n//- src/m.c : -IA\n#include <x.h>', []],
  ['a name that it does not find', '//- A/x.h B/x.h\n//- src/m.c :\n#include <x.h>', ['A/x.h', 'B/x.h']],
  ['a name that a template has', '//- cfg.h.in zlib/cfg.h\n//- src/m.c\n#include "cfg.h"', ['cfg.h.in']],
])('the other candidates of %s', async (_, fixture, expected) => {
  const { map, file, labels } = await project(fixture);
  const [include] = map.includesOf(file('src/m.c'));
  expect(labels(otherCandidates(map, include))).toEqual(expected);
  for (const other of expected)
    expect(labels(neighbours(workspaceContext(map), file(other), 'includers').possible)).toEqual(['src/m.c']);
});

const APPS = `
  //- drv/pin.h b/inc/conf.h
  //- drv/hal.h
  #include "conf.h"
  //- a/inc/conf.h
  #include "pin.h"
  //- a/main.c b/main.c drv/hal.c
  #include "hal.h"`;
const BUILT_APPS = `${APPS}\n//- a/main.c : -Idrv -Ia/inc\n//- b/main.c : -Idrv -Ib/inc`;

test.each([
  [APPS, 'a/main.c', 'all', ['a/inc/conf.h', 'drv/hal.h', 'drv/pin.h'], ['b/inc/conf.h']],
  [APPS, 'drv/hal.c', 'all', ['drv/hal.h'], ['a/inc/conf.h', 'b/inc/conf.h', 'drv/pin.h']],
  [BUILT_APPS, 'b/main.c', 'build', ['b/inc/conf.h', 'drv/hal.h'], []],
  [BUILT_APPS, 'b/main.c', 'all', ['b/inc/conf.h', 'drv/hal.h'], []],
  [BUILT_APPS, 'drv/hal.h', 'build', ['a/inc/conf.h', 'b/inc/conf.h', 'drv/pin.h'], []],
])('a source has a context of its own: %#', async (fixture, start, scope, certain, others) => {
  const { map, file, labels } = await project(fixture);
  const { files, possible } = neighbours(workspaceContext(map, scope), file(start), 'includes', true);
  expect([labels(files), labels(possible)]).toEqual([certain, others]);
});

describe('why', () => {
  const steps = ({ chain }) => chain.map(({ file, doubtful }) => file.name + (doubtful ? '?' : '')).join(' ');

  test.each([
    ['a guess with another candidate', APPS, 'a/main.c', 'drv/pin.h', 'all', 'hal.h conf.h? pin.h'],
    ['a tie', APPS, 'drv/hal.c', 'b/inc/conf.h', 'all', 'hal.h conf.h?'],
    ['the loser of a guess', APPS, 'a/main.c', 'b/inc/conf.h', 'all', 'hal.h conf.h?'],
    ['a unit, which has no doubt', BUILT_APPS, 'a/main.c', 'a/inc/conf.h', 'all', 'hal.h conf.h'],
    ["another unit's copy", BUILT_APPS, 'a/main.c', 'b/inc/conf.h', 'all', ''],
    ['a source with no unit, in the build', BUILT_APPS, 'drv/hal.c', 'drv/hal.h', 'build', ''],
    ['a computed name', '//- x.h\n//- m.c\n#define N "x.h"\n#include N', 'm.c', 'x.h', 'all', 'x.h?'],
    [
      'an undecided branch',
      '//- x.h\n//- m.c :\n#include "gone.h"\n#ifdef A\n#include "x.h"\n#endif',
      'm.c',
      'x.h',
      'build',
      'x.h?',
    ],
  ])('through %s', async (_, fixture, from, to, scope, expected) => {
    const { map, file } = await project(fixture);
    expect(steps(finish(why(workspaceContext(map, scope), file(from), file(to))))).toBe(expected);
  });

  test('starts at a source that takes the header for its own', async () => {
    const { map, file } = await project(APPS);
    expect(
      map.label(finish(lineage(workspaceContext(map), file('b/inc/conf.h'))).chain[0].include.file),
    ).toBe('b/main.c');
  });

  test('starts at a source outside the build, when the build has settled the line for another copy', async () => {
    const { map, file } = await project(`
      //- lib/driver.h
      #include <conf.h>
      //- a/inc/conf.h b/inc/conf.h
      //- a/main.c : -Ilib -Ia/inc
      #include "driver.h"
      //- b/main.c
      #include "driver.h"`);
    const chainIn = (scope) => finish(lineage(workspaceContext(map, scope), file('b/inc/conf.h'))).chain;
    expect(chainIn('all').map(({ include }) => map.label(include.file))).toEqual([
      'b/main.c',
      'lib/driver.h',
    ]);
    expect(chainIn('build')).toEqual([]);
  });
});

describe('cycles', () => {
  const check = async (fixture, scope, expected) => {
    const { map, labels } = await project(fixture);
    expect(finish(cycles(workspaceContext(map, scope))).map(({ files }) => labels(files))).toEqual(expected);
  };
  const OPPOSITE =
    '//- a.h\n#pragma once\n#ifdef A\n#include "b.h"\n#endif\n//- b.h\n#pragma once\n#ifdef B\n#include "a.h"\n#endif\n//- m.c : -DA\n#include "a.h"\n//- n.c : -DB\n#include "b.h"';

  test('two units together make none', () => check(OPPOSITE, 'build', []));
  test('one that takes both includes does', () =>
    check(`${OPPOSITE}\n//- n.c : -DA -DB`, 'build', [['a.h', 'b.h']]));
  test('a guess closes one only if it has no other candidate', async () => {
    const fixture = '//- lib/a.h\n#include "inc/b.h"\n//- lib/inc/b.h\n#include "a.h"';
    await check(fixture, 'all', [['lib/a.h', 'lib/inc/b.h']]);
    await check(`${fixture}\n//- app/a.h`, 'all', []);
  });
});
