import { describe, expect, test } from 'vitest';
import { planMoves } from '../../server/src/core/features/move/plan';
import { rewriteBytes } from '../../server/src/core/features/move/rewrite-bytes';
import { finish } from '../../server/src/core/task';
import { parseFixture, project } from '../support/fixture';
import { link } from '../support/memory-file-system';

async function check(fixture, moves, expected, options) {
  const { map, path } = await project(fixture, options);
  const { rewrites, hazards } = finish(
    planMoves(
      map,
      Object.entries(moves).map(([from, to]) => ({ from: path(from), to: path(to) })),
    ),
  );
  expect([
    ...rewrites.map(({ include, spelling }) => `${include.file.name}: ${spelling}`),
    ...hazards.map(({ file, reason }) => `${file.name}: ${reason}`),
  ]).toEqual(expected);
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
    'no spelling in its style leads to A/x.h for every source',
  ],
  [
    '//- inc/x.h\n//- m.c : -Iinc\n#include <x.h>',
    { 'inc/x.h': 'lib/x.h' },
    'no spelling in its style leads to inc/x.h for every source',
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
  [
    '//- inc/x.h far/a/x.h\n//- m.c\n#include "x.h"',
    { 'inc/x.h': 'inc/y.h' },
    'it is guessed to mean inc/x.h, but may mean far/a/x.h',
  ],
  [
    '//- inc/x.h far/a/x.h\n//- m.c\n#include "x.h"',
    { 'far/a/x.h': 'far/y.h' },
    'it is taken for inc/x.h, but may mean far/a/x.h',
  ],
  [
    '//- inc/x.h far/y.h\n//- m.c\n#include "x.h"',
    { 'far/y.h': 'far/x.h' },
    'it may come to mean what is now far/y.h',
  ],
  [
    '//- inc/x.h far/y.h\n//- m.c\n#include <x.h>',
    { 'inc/x.h': 'inc/y.h' },
    'no spelling in its style leads to inc/x.h for certain',
  ],
  [
    '//- lib/string.h\n//- m.c\n#include <string.h>',
    { 'lib/string.h': 'lib/s.h' },
    'it may mean lib/string.h',
  ],
  [
    '//- z/zlib.h /usr/include/zlib.h\n//- m.c\n#include <zlib.h>',
    { 'z/zlib.h': 'z/z.h' },
    "it is guessed to mean z/zlib.h, but may mean the system's header",
  ],
  [
    '//- inc/x.h\n//- m.c\n#include "x.h"',
    { inc: 'api' },
    "inc moves, and seems to be a search folder: change the build's flags",
  ],
  [
    '//- lib/inc/x.h\n//- m.c\n#include "../inc/x.h"',
    { 'lib/inc/x.h': 'lib/inc/y.h' },
    'the folder from which it climbs is not known',
  ],
  [
    '//- m.c\n#include "made.h"',
    { 'm.c': 'src/m.c' },
    'it is not found, and may be meant from the folder that the file leaves',
  ],
  [
    '//- x.h\n//- n.h\n#define NAME "x.h"\n//- m.c\n#include NAME',
    { 'x.h': 'y.h' },
    'its name is computed by a macro',
  ],
  [
    '//- x.h\n//- node_modules/m.c\n#include "x.h"',
    { 'x.h': 'y.h' },
    'it may mean x.h, in a file whose includes are not in the map',
  ],
])('what cannot be made right is reported: %#', (fixture, moves, reason) =>
  check(fixture, moves, [`m.c: ${reason}`]),
);

test('a new name that another file has too is given from the includer', () =>
  check('//- inc/x.h far/y.h\n//- m.c\n#include "x.h"', { 'inc/x.h': 'inc/y.h' }, ['m.c: "inc/y.h"']));

test('__has_include and includers that are not C follow', () =>
  check(
    '//- x.h\n//- b.ino\n#include "x.h"\n//- m.c\n#if __has_include("x.h") /* __has_include("x.h") */\n#endif',
    { 'x.h': 'y.h' },
    ['b.ino: "y.h"', 'm.c: "y.h"'],
  ));

test('a template is edited, and not what is made from it or ignored', () =>
  check(
    '//- .git/HEAD inc/x.h\n//- .gitignore\nout\n//- gen.h.in build/gen.h out/o.h\n#include "x.h"\n//- m.c\n#include "o.h"',
    { 'inc/x.h': 'inc/y.h' },
    [
      'gen.h.in: "y.h"',
      'gen.h: it is generated from gen.h.in: build it again',
      'o.h: git ignores the file, so it is taken to be generated',
    ],
  ));

test('an includer outside the workspace is reported', () =>
  check(
    '//- cfg/x.h\n//- /sdk/os.h\n#include "x.h"\n//- m.c : -I/sdk -Icfg\n#include "os.h"',
    { 'cfg/x.h': 'cfg/y.h' },
    ['os.h: it is outside the workspace, or excluded'],
  ));

test.each([
  [
    { 'lib/src/x.h': 'lib/src/y.h' },
    ['m.c: "lib/src/y.h"', 'x.h: the symbolic link will no longer lead to what is now lib/src/x.h'],
  ],
  [
    { 'lib/inc': 'lib/api/v1' },
    [
      'x.h: the symbolic link will no longer lead to what is now lib/src/x.h',
      "m.c: the search folder lib/inc moves: change the build's flags",
    ],
  ],
  [{ 'lib/src/other.h': 'other.h' }, []],
])('a link does not follow %j', (moves, expected) =>
  check(
    {
      ...parseFixture('//- lib/src/x.h lib/src/other.h\n//- m.c : -Ilib/inc\n#include "x.h"'),
      'lib/inc/x.h': link('../src/x.h'),
    },
    moves,
    expected,
  ),
);

test.each([
  ['a/m.c', 'a/n.c', ['Makefile: the build may name a/m.c here', 'a.uvprojx: the build may name a/m.c here']],
  ['a/inc', 'a/api', ['Makefile: the build may name a/inc here']],
  ['a/keil', 'keil', ['a.uvprojx: the file moves, and names paths from where it is']],
  ['a/keil', 'a/mdk', []],
])('the build files that name %s are reported, and not those of its namesakes', (from, to, expected) =>
  check(
    '//- a/m.c a/inc/x.h b/m.c b/inc/x.h\n//- a/Makefile b/Makefile a/README.md\nOBJECTS = m.o\nFLAGS = -Iinc\n//- a/keil/a.uvprojx\n<FilePath>..\\m.c</FilePath>',
    { [from]: to },
    expected,
  ),
);

test("a name in Eclipse's resource filter is reported", () =>
  check('//- m.c\n//- .project\n<arguments>1.0-name-matches-false-false-m.c</arguments>', { 'm.c': 'n.c' }, [
    '.project: the build may name m.c here',
  ]));

test("a path after one of Eclipse's variables is quoted without the escaped brace", async () => {
  const link = '<locationURI>$%7BPARENT-1-PROJECT_LOC%7D/src/m.c</locationURI>';
  const { map, path } = await project(`//- src/m.c\n//- ide/.project\n${link}`);
  const plan = finish(planMoves(map, [{ from: path('src/m.c'), to: path('src/n.c') }]));
  expect(plan.hazards.map(({ spelling }) => spelling)).toEqual(['/src/m.c']);
});

test.each([
  ['src', ['board.h: another build may find it through src/m.c:1, and will not after the edit']],
  ['boards/a/src', []],
])("another board's copy is listed when a line in %s gets a new name", (folder, listed) =>
  check(
    `//- boards/a/board.h boards/b/board.h\n//- ${folder}/m.c : -Iboards/a\n#include "board.h"`,
    { 'boards/a/board.h': 'boards/a/own.h' },
    ['m.c: "own.h"', ...listed],
  ),
);

test.each([
  ['src', 'boards/b/board.h', 'boards/b/own.h', true],
  ['src', 'boards/b/board.h', 'boards/b/inc/board.h', true],
  ['src', 'boards/b', 'boards/c', false],
  ['boards/a/src', 'boards/b/board.h', 'boards/b/own.h', false],
])("with a line in %s, another board's copy is listed as %s becomes %s: %s", (folder, from, to, isListed) =>
  check(
    `//- boards/a/board.h boards/b/board.h\n//- ${folder}/m.c : -Iboards/a\n#include "board.h"`,
    { [from]: to },
    isListed ? ['board.h: another build may find it through src/m.c:1, and will not after the move'] : [],
  ),
);

describe('the edit of a file', () => {
  async function edited(saved, now = saved) {
    const { map, path } = await project({ 'a.h': '', 'm.c': saved });
    return rewriteBytes(now, finish(planMoves(map, [{ from: path('a.h'), to: path('é.h') }])).rewrites);
  }
  const text = (name) => `\ufeff/* \ud800 😀 */ #include "${name}"\r\n#if __has_include("${name}")\n#endif`;
  const utf32 = (name) =>
    Buffer.from(Uint32Array.from(text(name), (character) => character.codePointAt(0)).buffer);

  test.each([
    [
      'UTF-16 with a stray last byte',
      (name) => Buffer.concat([Buffer.from(text(name), 'utf16le'), Buffer.of(7)]),
    ],
    ['UTF-16, big-endian', (name) => Buffer.from(text(name), 'utf16le').swap16()],
    ['UTF-32', utf32],
    ['UTF-32, big-endian', (name) => utf32(name).swap32()],
  ])('keeps every other byte in %s', async (_, saved) =>
    expect(await edited(saved('a.h'))).toEqual(saved('é.h')),
  );

  test('is refused when the line has changed, or the code page lacks a letter', async () => {
    await expect(
      edited(Buffer.from('#include "a.h"'), Buffer.from('int a;\n#include "a.h"')),
    ).rejects.toThrow('has changed');
    await expect(edited(Buffer.from('/* \xa9 */ #include "a.h"', 'latin1'))).rejects.toThrow('code page');
  });
});

test.each([
  ['"x.h"', 'm.c: "../lib/x.h"'],
  ['<x.h>', 'm.c: no spelling in its style leads to inc/x.h for certain'],
])("an editor's ** does not vouch for %s in a new folder", (name, expected) =>
  check(`//- inc/x.h\n//- src/m.c\n#include ${name}`, { 'inc/x.h': 'lib/x.h' }, [expected], {
    settings: { includePaths: ['**'] },
  }),
);

test('nor for the new name of a header that was found beside', () =>
  check('//- src/x.h\n//- src/m.c\n#include "x.h"', { 'src/x.h': 'lib/x.h' }, ['m.c: "../lib/x.h"'], {
    settings: { includePaths: ['**'] },
  }));

describe('IWYU pragma: private', () => {
  const TREE = `
    //- inc/lib/api.h
    //- inc/lib/detail.h
    // IWYU pragma: private, include "lib/api.h"
    //- inc/lib/other.h
    /* IWYU pragma: private, include <lib/api.h> */`;

  test('follows the header that it names', () =>
    check(TREE, { 'inc/lib/api.h': 'inc/lib/v2/api.h' }, [
      'detail.h: "lib/v2/api.h"',
      'other.h: <lib/v2/api.h>',
    ]));

  test('stays when its own header moves', () =>
    check(
      '//- api.h\n//- detail.h\n// IWYU pragma: private, include "api.h"',
      { 'detail.h': 'sub/detail.h' },
      [],
    ));
});

describe('among examples that each have a main.h', () => {
  const EXAMPLES = `
    //- blink/Inc/main.h uart/Inc/main.h usb/Core/Inc/main.h
    //- blink/Src/main.c : -Iblink/Inc
    #include "main.h"
    //- uart/Src/uart.c usb/Core/main.c uart/Src/old.c.bak
    #include "main.h"`;

  test('the other examples are not reported', () =>
    check(EXAMPLES, { 'blink/Inc/main.h': 'blink/Inc/app.h' }, ['main.c: "app.h"']));

  test('code that they share is', () =>
    check(`${EXAMPLES}\n//- drivers/lcd.c\n#include "main.h"`, { 'blink/Inc/main.h': 'blink/Inc/app.h' }, [
      'main.c: "app.h"',
      expect.stringMatching(/^lcd\.c: /),
    ]));
});
