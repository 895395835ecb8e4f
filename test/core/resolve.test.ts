import { describe, expect, test } from 'vitest';
import { workspaceContext } from '../../server/src/core/context/context';
import { includeFreeFiles } from '../../server/src/core/features/lists/file-lists';
import { neighbours } from '../../server/src/core/features/neighbours/neighbours';
import { parseFixture, project } from '../support/fixture';
import { link } from '../support/memory-file-system';

async function check(fixture, file, expected, options) {
  expect((await project(fixture, options)).links(file)).toEqual(expected);
}

const SEARCHED = 'include/x.h include/y.h\n//- src/n.c\n#include <y.h>';
const MANY = [...'abcdefghij'].map((letter) => `${letter}.h`);
const C_LIBRARY = ['assert', 'stdint', 'stdio', 'stdlib', 'string']
  .map((name) => `include/libc/${name}.h`)
  .join(' ');

describe('with no configuration', () => {
  test('each resolution', () =>
    check(
      `//- near.h lib/far.h a/tie.h b/tie.h /usr/include/stdio.h /usr/include/zlib.h
       //- m.c
       #include "near.h"
       #include <far.h>
       #include "tie.h"
       #include <stdio.h>
       #include <zlib.h>
       #include <Windows.h>
       #include <sys/epoll.h>
       #include "gone.h"
       #include NAME`,
      'm.c',
      [
        'exact near.h',
        'guessed lib/far.h',
        'ambiguous a/tie.h b/tie.h',
        'system /usr/include/stdio.h',
        'system /usr/include/zlib.h',
        'system',
        'system',
        'missing',
        'missing',
      ],
    ));

  test("the neighbours' includes break a tie", () =>
    check(
      `//- port/arm/cpu.h port/x86/cpu.h port/arm/nvic.h
       //- src/irq.c
       #include "nvic.h"
       //- src/m.c
       #include "cpu.h"`,
      'src/m.c',
      ['guessed port/arm/cpu.h'],
    ));

  test('neighbours that disagree leave it standing', () =>
    check(
      `//- port/arm/cpu.h port/x86/cpu.h port/arm/nvic.h port/x86/apic.h
       //- src/m.c
       #include "cpu.h"
       #include "nvic.h"
       #include "apic.h"`,
      'src/m.c',
      ['ambiguous port/arm/cpu.h port/x86/cpu.h', 'guessed port/arm/nvic.h', 'guessed port/x86/apic.h'],
    ));

  test('an include folder comes before the folders in it', () =>
    check(
      '//- include/os/fs.h include/uapi/os/fs.h\n//- include/uapi/os/aio.h\n#include <os/fs.h>',
      'include/uapi/os/aio.h',
      ['guessed include/os/fs.h'],
    ));

  test('among many namesakes, by folder or by a link to it, also after a change', async () => {
    const modules = Object.fromEntries(
      Array.from({ length: 40 }, (_, index) => [`lib/m${index}/types.h`, '']),
    );
    const opened = await project({
      ...modules,
      alias: link('lib/m9'),
      'm.c': '#include <m7/types.h>\n#include <alias/types.h>\n#include <new/types.h>',
    });
    await opened.write('lib/new/types.h', '');
    expect(opened.links('m.c')).toEqual([
      'guessed lib/m7/types.h',
      'guessed lib/m9/types.h',
      'guessed lib/new/types.h',
    ]);
  });

  test('a wrapper does not guess itself', () =>
    check('//- lib/zlib.h\n//- app/zlib.h\n#include <zlib.h>', 'app/zlib.h', ['guessed lib/zlib.h']));

  test('a C library is seen to use its own standard headers', () =>
    check(
      '//- include/string.h include/private.h\n//- src/m.c\n#include <string.h>\n#include <private.h>',
      'src/m.c',
      ['guessed include/string.h', 'guessed include/private.h'],
    ));

  test.each([
    [
      'an angled name is not the file beside it',
      '//- src/x.h dep/x.h dep/net.h\n//- src/n.c\n#include <net.h>',
      '<x.h>',
      'guessed dep/x.h',
    ],
    [
      'unless the folder names its own headers so',
      '//- src/x.h dep/x.h src/own.h\n//- src/n.c\n#include <own.h>',
      '<x.h>',
      'guessed src/x.h',
    ],
    ['and with no evidence it is open', '//- src/x.h dep/x.h', '<x.h>', 'ambiguous dep/x.h src/x.h'],
    ["a library's test copy is not its users'", '//- src/test/x.h app/x.h', '"x.h"', 'guessed app/x.h'],
    ["nor is an example's", '//- src/examples/one/x.h app/x.h', '"x.h"', 'guessed app/x.h'],
    [
      'a shallower folder is not a likelier one',
      '//- lib/x.h api/codec/x.h',
      '"x.h"',
      'ambiguous api/codec/x.h lib/x.h',
    ],
    [
      'right in an include folder beats a subfolder of another',
      '//- a/base/include/x.h b/include/boards/x.h',
      '"x.h"',
      'guessed a/base/include/x.h',
    ],
    [
      'a conditional include is no evidence',
      '//- a/x.h b/x.h b/y.h\n//- src/n.c\n#ifdef B\n#include "y.h"\n#endif',
      '"x.h"',
      'ambiguous a/x.h b/x.h',
    ],
    [
      'a shim for another C library is not the target',
      '//- compat/musl/sys/cdefs.h',
      '<sys/cdefs.h>',
      'system',
    ],
    [
      "a kernel's own header of that kind is",
      '//- kernel/include/sys/cdefs.h',
      '<sys/cdefs.h>',
      'guessed kernel/include/sys/cdefs.h',
    ],
    ['a wrapper at hand is', '//- src/stdio.h\n#include_next <stdio.h>', '<stdio.h>', 'guessed src/stdio.h'],
    [
      'one further off may be',
      '//- /usr/include/stdio.h\n//- lib/stdio.h\n#include_next <stdio.h>',
      '<stdio.h>',
      'ambiguous /usr/include/stdio.h lib/stdio.h',
    ],
    [
      "another part's own header yields to a folder that is seen to be searched",
      `//- src/zip/x.h ${SEARCHED}`,
      '<x.h>',
      'guessed include/x.h',
    ],
    [
      'in quotes that is open',
      `//- src/zip/own/x.h ${SEARCHED}`,
      '"x.h"',
      'ambiguous include/x.h src/zip/own/x.h',
    ],
    ['but settings next door still win', `//- src/cfg/x.h ${SEARCHED}`, '"x.h"', 'guessed src/cfg/x.h'],
    [
      'and so does a part that is seen to be searched too',
      `//- src/zip/x.h src/zip/z.h ${SEARCHED}\n#include <z.h>`,
      '<x.h>',
      'guessed src/zip/x.h',
    ],
    ['or any with no evidence', '//- src/zip/x.h include/x.h', '<x.h>', 'guessed src/zip/x.h'],
    [
      'a bare name is hardly one below an include folder',
      '//- src/include/event/x.h core/include/x.h',
      '"x.h"',
      'ambiguous core/include/x.h src/include/event/x.h',
    ],
    [
      'one with a folder may well be',
      '//- src/include/uapi/io/x.h core/include/io/x.h',
      '<io/x.h>',
      'guessed src/include/uapi/io/x.h',
    ],
    [
      'a whole C library in a searched folder replaces the standard headers',
      `//- ${C_LIBRARY} ${SEARCHED}`,
      '<stdio.h>',
      'guessed include/libc/stdio.h',
    ],
    [
      'with no evidence it may',
      `//- ${C_LIBRARY} /usr/include/stdio.h`,
      '<stdio.h>',
      'ambiguous /usr/include/stdio.h include/libc/stdio.h',
    ],
    [
      'and so may one that is a part of its own',
      `//- ${C_LIBRARY.replaceAll('include/libc', 'lib/c/include')} /usr/include/stdio.h`,
      '<stdio.h>',
      'ambiguous /usr/include/stdio.h lib/c/include/stdio.h',
    ],
    [
      'but not one for tests',
      `//- ${C_LIBRARY.replaceAll('include/libc', 'mocks/include')} /usr/include/stdio.h`,
      '<stdio.h>',
      'system /usr/include/stdio.h',
    ],
    ['a few of its headers do not', `//- include/libc/stdio.h ${SEARCHED}`, '<stdio.h>', 'system'],
    [
      'one in a folder that a few neighbours search may',
      `//- /usr/include/assert.h core/include/assert.h core/include/irq.h ${MANY.map((name) => `lib/${name}`).join(' ')}
       //- src/n.c
       ${['irq.h', ...MANY].map((name) => `#include <${name}>`).join('\n')}`,
      '<assert.h>',
      'ambiguous /usr/include/assert.h core/include/assert.h',
    ],
    [
      'a chance likeness of two folders loses no match',
      '//- lib/card/x.h lib/card/common.h src/card/common.h',
      '<card/x.h>',
      'guessed lib/card/x.h',
    ],
  ])('%s', (_, fixture, name, expected) =>
    check(`${fixture}\n//- src/m.c\n#include ${name}`, 'src/m.c', [expected]),
  );

  test('a C library counts while it is whole', async () => {
    const live = await project(`//- ${C_LIBRARY} ${SEARCHED}\n//- src/m.c\n#include <stdio.h>`);
    await live.remove('include/libc/stdint.h');
    expect(live.links('src/m.c')).toEqual(['system']);
    await live.write('include/libc/stdint.h', '');
    expect(live.links('src/m.c')).toEqual(['guessed include/libc/stdio.h']);
  });

  test('the exact spelling wins over another that is nearer', () =>
    check('//- mark.h inc/MARK.h\n//- m.c\n#include "MARK.h"', 'm.c', ['guessed inc/MARK.h']));

  test('include paths make it exact', () =>
    check(
      '//- a/x.h b/x.h /sdk/deep/y.h\n//- m.c\n#include <x.h>\n#include <y.h>',
      'm.c',
      ['exact b/x.h', 'exact /sdk/deep/y.h'],
      {
        settings: { includePaths: ['${workspaceFolder}/b', '/sdk/**'] },
      },
    ));
});

describe('files that no unit reaches', () => {
  const kernel = `
    //- arch/x86/include/asm/io.h arch/x86/include/generated/asm/msr.h arch/arm/include/asm/io.h
    //- arch/x86/boot.c : -Iarch/x86/include
    #include <asm/io.h>
    //- arch/arm/boot.c drivers/spare.c
    #include <asm/io.h>
    #include <asm/msr.h>`;

  test('keep to their own architecture', () =>
    check(kernel, 'arch/arm/boot.c', ['guessed arch/arm/include/asm/io.h', 'missing']));

  test("otherwise borrow a neighbour's flags", () =>
    check(kernel, 'drivers/spare.c', [
      'guessed arch/x86/include/asm/io.h',
      'guessed arch/x86/include/generated/asm/msr.h',
    ]));
});

describe('links', () => {
  test('a file reached through several is one file', async () => {
    const { map, file, labels } = await project({
      'src/a.h': '',
      'include/lib': link('../src'),
      'alias.h': link('src/a.h'),
      'm.c': '#include <lib/a.h>',
      'n.c': '#include "alias.h"',
    });
    expect(labels(map.files())).toEqual(['m.c', 'n.c', 'src/a.h']);
    expect(labels(neighbours(workspaceContext(map), file('src/a.h'), 'includers').files)).toEqual([
      'm.c',
      'n.c',
    ]);
  });

  test('a linked folder outside the workspace is shown by its path inside', () =>
    check({ '/opt/sdk/hal.h': '', sdk: link('/opt/sdk'), 'm.c': '#include "hal.h"' }, 'm.c', [
      'guessed sdk/hal.h',
    ]));

  test('the root may be opened through one', () =>
    check({ '/real/m.c': '#include "a.h"', '/real/a.h': '', '/view': link('/real') }, 'm.c', ['exact a.h'], {
      folders: ['/view'],
    }));
});

describe('which files count', () => {
  const filesOf = async (fixture, options) => {
    const { map, labels } = await project(fixture, options);
    return labels(map.files());
  };

  test('C and its relatives in either case, and associations', async () => {
    const options = { editorFiles: { associations: { '*.pc': 'c', '*.m': 'matlab' } } };
    expect(await filesOf('//- A.C b.H c.cpp d.S e.mm f.pc plot.m notes.txt', options)).toEqual([
      'A.C',
      'b.H',
      'c.cpp',
      'd.S',
      'e.mm',
      'f.pc',
    ]);
  });

  test('not the excluded ones', async () => {
    const options = {
      settings: { exclude: ['vendor/**'] },
      editorFiles: { exclude: { '**/*.gen.c': true, '**/*.h': false } },
    };
    expect(await filesOf('//- a.h x/b.gen.c vendor/c.h node_modules/d.h .git/e.h', options)).toEqual(['a.h']);
  });

  test('ignore files nest, and can take a pattern back', async () => {
    expect(
      await filesOf(
        '//- .git/HEAD a.gen.h sub/b.gen.h sub/c.gen.h\n//- .gitignore\n*.gen.h\n//- sub/.gitignore\n!b.gen.h',
      ),
    ).toEqual(['sub/b.gen.h']);
  });

  test('an ignored source joins when it is compiled', async () => {
    expect(await filesOf('//- .git/HEAD gen/b.c\n//- gen/a.c :\n//- .gitignore\ngen')).toEqual(['gen/a.c']);
  });

  test('with no folder, the open document and what it includes', async () => {
    const opened = await project('//- a.h other.c\n//- m.c', { folders: [] });
    await opened.type('m.c', '#include "a.h"');
    expect(opened.labels(includeFreeFiles(workspaceContext(opened.map)))).toEqual(['/work/a.h']);
  });

  test('several folders make one map', () =>
    check('//- /lib/api.h\n//- m.c\n#include "api.h"', 'work/m.c', ['guessed lib/api.h'], {
      folders: ['/work', '/lib'],
    }));
});

describe('on Windows and macOS', () => {
  const text = '//- Sub/Uart.h\n//- m.c\n#include "sub/UART.H"\n#include "Sub\\Uart.h"';

  test('Windows ignores case and takes backslashes', () =>
    check(text, 'm.c', ['exact Sub/Uart.h', 'exact Sub/Uart.h'], { platform: 'windows' }));

  test('macOS only ignores case', () =>
    check(text, 'm.c', ['exact Sub/Uart.h', 'guessed Sub/Uart.h'], { platform: 'macos' }));

  test('a name matches in either composition of its accents on macOS', () =>
    check({ 'e\u0301.h': '', 'm.c': '#include "é.h"' }, 'm.c', ['exact e\u0301.h'], { platform: 'macos' }));

  test('drive letters in a database, a setting and a directive', () => {
    const command = '"C:\\Program Files\\cl.exe" /I "..\\my inc" /Id:\\SDK /c ..\\M.C';
    const files = {
      ...parseFixture(
        '//- D:/sdk/b.h D:/abs.h\n//- m.c\n#include <a.h>\n#include <b.h>\n#include "d:\\abs.h"',
      ),
      'my inc/a.h': '',
    };
    const database = JSON.stringify([{ directory: 'c:\\WORK\\build', file: '..\\M.C', command }]);
    return check(
      { ...files, 'build/compile_commands.json': database },
      'm.c',
      ['exact my inc/a.h', 'exact D:/sdk/b.h', 'exact D:/abs.h'],
      { platform: 'windows' },
    );
  });

  test('a document that is opened under another case is the same file', async () => {
    const opened = await project('//- a.h Main.c', { platform: 'windows' });
    await opened.type('MAIN.C', '#include "a.h"');
    expect(opened.labels(opened.map.files())).toEqual(['Main.c', 'a.h']);
    expect(opened.links('Main.c')).toEqual(['exact a.h']);
  });

  test('a rename that changes only the case', async () => {
    const opened = await project('//- a.h\n//- m.c\n#include "a.h"', { platform: 'windows' });
    expect((await opened.rename('a.h', 'A.h')).links('m.c')).toEqual(['exact A.h']);
  });
});
