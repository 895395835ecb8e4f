import { expect, test } from 'vitest';
import { workspaceContext } from '../../server/src/core/context/context';
import { includeFreeFiles, topLevelFiles } from '../../server/src/core/features/lists/file-lists';
import { unusedHeaders } from '../../server/src/core/features/unused/unused';
import { finish } from '../../server/src/core/task';
import { parseFixture, project } from '../support/fixture';
import { link } from '../support/memory-file-system';

function answer({ map, labels }, scope = 'all') {
  const { files, doubtful } = finish(unusedHeaders(workspaceContext(map, scope)));
  return [...labels(files), ...doubtful.map(({ file, reason }) => `${map.label(file)}? ${reason}`)];
}

test.each([
  [
    'the loser of a guess',
    '//- a/inc/x.h b/x.h\n//- a/m.c\n#include "x.h"',
    'b/x.h? a/m.c:1 may mean it by "x.h"',
  ],
  [
    "another chip's twin",
    '//- A/hw/irq.h B/hw/irq.h\n//- m.c : -IA\n#include <hw/irq.h>',
    'B/hw/irq.h? m.c:1 may mean it by <hw/irq.h>',
  ],
  [
    'a stand-in for a standard header',
    '//- compat/stdint.h\n//- m.c n.c\n#include <stdint.h>',
    'compat/stdint.h? m.c:1 may mean it by <stdint.h> (and 1 other place)',
  ],
  [
    'one whose folder the build links under another name',
    '//- src/stm32/gpio.h\n//- src/m.c\n#include "board/gpio.h"',
    'src/stm32/gpio.h? src/m.c:1 may mean it by "board/gpio.h"',
  ],
  [
    'the same under the folder of a platform',
    '//- asm/arch-mx6/regs.h\n//- m.c\n#include <asm/arch/regs.h>',
    'asm/arch-mx6/regs.h? m.c:1 may mean it by <asm/arch/regs.h>',
  ],
  [
    'a default for a computed name',
    '//- x.h\n//- m.c\n#ifndef N\n#define N "x.h"\n#endif\n#include N',
    'x.h? m.c:4 may compute its name',
  ],
  [
    'a name put together in other files',
    '//- b/pins_7.h\n//- a.c\n#define BOARD 7\n//- b.c\n#define Q(x) #x\n#define PINS_(n) Q(b/pins_##n.h)\n#define PINS(n) PINS_(n)\n//- m.c\n#include PINS(BOARD)',
    'b/pins_7.h? m.c:1 may compute its name',
  ],
  [
    'a name from a Makefile',
    '//- x.h\n//- Makefile\nCFLAGS = -DHOOKS=\\"x.h\\"\n//- m.c\n#include HOOKS',
    'x.h? m.c:1 may compute its name',
  ],
  [
    'one that is only tested for',
    '//- x.h\n//- m.c\n#if __has_include(<x.h>)\n#endif',
    'x.h? m.c:1 tests whether it exists',
  ],
  [
    'one tested for through a macro',
    '//- x.h\n//- m.c\n#if HAS("x.h")\n#endif',
    'x.h? m.c:1 tests whether it exists',
  ],
  [
    'a template in the manner of gnulib',
    '//- lib/stdio.in.h\n//- m.c\n#include <stdio.h>',
    'lib/stdio.in.h? m.c:1 may mean it by <stdio.h>',
  ],
  [
    'one named by a script',
    '//- inc/x.h\n//- gen.py\n\nread(ROOT + "/inc/x.h")',
    'inc/x.h? gen.py:2 names it',
  ],
  [
    'one named in a Windows project',
    '//- Inc/x.h\n//- a.uvprojx\n<FilePath>..\\INC\\X.H</FilePath>',
    'Inc/x.h? a.uvprojx:1 names it',
  ],
  [
    'one named after a variable',
    '//- inc/x.h\n//- Makefile\nall: $(DIR)c/x.h',
    'inc/x.h? Makefile:1 names it',
  ],
  ["one in an assembler's own directive", '//- x.h\n//- boot.s\n.include "x.h"', 'x.h? boot.s:1 names it'],
  [
    'one included in an excluded folder',
    '//- x.h\n//- vendor/v.c\n#include "x.h"',
    'x.h? vendor/v.c:1 names it',
  ],
  ['but not the namesake of one found beside', '//- a/x.h b/x.h\n//- b/m.c\n#include "x.h"', 'a/x.h'],
  ['nor that of a whole path', '//- inc/a/x.h inc/b/x.h\n//- m.c\n#include <b/x.h>', 'inc/a/x.h'],
  ["nor that of a C library's header", '//- src/types.h\n//- m.c\n#include <sys/types.h>', 'src/types.h'],
  [
    'nor that of an installed header',
    '//- src/ssl.h /usr/include/tls/ssl.h\n//- m.c\n#include <tls/ssl.h>',
    'src/ssl.h',
  ],
  [
    'nor one in dead code or a comment',
    '//- x.h\n//- m.c\n#if 0 /* __has_include("x.h") */\n#include "x.h"\n#endif',
    'x.h',
  ],
  [
    'nor one that only resembles a mention',
    '//- inc/x.h\n//- notes.txt\nlib/x.h ax.h x.html x.h.in\n//- tags\ninc/x.h',
    'inc/x.h',
  ],
])('is in doubt: %s', async (_, fixture, expected) =>
  expect(answer(await project(fixture, { settings: { exclude: ['vendor'] } }))).toEqual([expected]),
);

test('a name with a space is found in a file in UTF-16', async () => {
  const script = Buffer.from('\ufeffcopy "my inc\\my é.h"', 'utf16le');
  expect(answer(await project({ 'my inc/my é.h': '', 'copy.bat': script }))).toEqual([
    'my inc/my é.h? copy.bat:1 names it',
  ]);
});

test("a link to one board's folder leaves the other boards in doubt", async () => {
  const files = {
    ...parseFixture('//- avr/gpio.h stm32/gpio.h\n//- m.c : -Iout\n#include "board/gpio.h"'),
    'out/board': link('../stm32'),
  };
  expect(answer(await project(files))).toEqual(['avr/gpio.h? m.c:1 may mean it by "board/gpio.h"']);
});

test('a submodule that is not checked out is named, until it is', async () => {
  const list = ['hal', 'my rtos', 'usb'].map((name) => `[submodule "${name}"]\r\n\tpath = lib/${name}\r\n`);
  const live = await project({ '.gitmodules': list.join(''), 'conf.h': '', 'lib/usb/usb.c': '' });
  const caveats = () => finish(unusedHeaders(workspaceContext(live.map))).caveats;
  expect(caveats()).toEqual([
    'the submodule lib/hal and 1 other are not checked out, and may include some of these',
  ]);
  await live.write('lib/hal/hal.c', '');
  expect(caveats()).toEqual(['the submodule lib/my rtos is not checked out, and may include some of these']);
  await live.write('lib/my rtos/task.c', '');
  expect(caveats()).toEqual([]);
});

test('a header may be meant by the name of a link to it', async () => {
  const files = {
    ...parseFixture('//- a/x.h b/real.h\n//- a/src/m.c\n#include "x.h"'),
    'c/x.h': link('../b/real.h'),
  };
  expect(answer(await project(files))).toEqual(['b/real.h? a/src/m.c:1 may mean it by "x.h"']);
});

test.each([
  'blink.ino',
  'k.cu',
  'parse.y',
  'scan.l',
  'link.ld',
  'board.dts',
  'soc.dtsi',
  'app.rc',
  'cfg.h.in',
  'cfg.h.cmake',
])('%s is an includer, and no C file', async (name) => {
  const opened = await project(`//- x.h empty.dtsi\n//- ${name}\n#include "x.h"`);
  const { map, labels } = opened;
  expect([
    answer(opened),
    labels(topLevelFiles(workspaceContext(map))),
    labels(includeFreeFiles(workspaceContext(map))),
  ]).toEqual([[], [], ['x.h']]);
});

test('the answer follows the text of files that are not in the map', async () => {
  const opened = await project('//- x.h Makefile');
  expect(answer(opened)).toEqual(['x.h']);
  expect(answer(await opened.write('Makefile', 'a: x.h'))).toEqual(['x.h? Makefile:1 names it']);
  expect(answer(await opened.remove('Makefile'))).toEqual(['x.h']);
  expect(answer(await opened.write('new/gen.sh', 'cat x.h'))).toEqual(['x.h? new/gen.sh:1 names it']);
});

test('in the build, only what a unit left undecided is in doubt', async () => {
  const opened = await project(
    '//- off.h x.h\n//- m.c :\n#ifdef OFF\n#include "off.h"\n#endif\n#include "gone.h"\n#ifdef A\n#include "x.h"\n#endif',
  );
  expect(answer(opened, 'build')).toEqual(['off.h', 'x.h? m.c:6 may mean it by "x.h"']);
});

test('a name with a macro that only the build defines may be any that fits, and the macro alone is a caveat', async () => {
  const including = (path) =>
    project(`//- boards/f4.h old.h\n//- m.c\n#define S(x) #x\n#define H(x) S(${path})\n#include H(BOARD)`);
  expect(answer(await including('boards/x.h'))).toEqual(['old.h', 'boards/f4.h? m.c:3 may compute its name']);
  expect(finish(unusedHeaders(workspaceContext((await including('x.h')).map))).caveats).toEqual([
    'nothing here says what H(BOARD) in m.c names',
  ]);
});
