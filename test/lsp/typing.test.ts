import { describe, expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { cli, folderWith } from '../support/on-disk';
import { serve, shown } from '../support/served';

const TREE = `
  //- include/core/scheduler.h include/core/events.def include/core/notes.txt include/config.h
  //- include/empty/readme.md other/secret.h src/own.h src/peer.c
  //- src/m.c FLAGS
  #include "config.h"`;
const [GUESSED, BUILT] = [TREE.replace(' FLAGS', ''), TREE.replace('FLAGS', ': -Iinclude')];

describe.each([
  ['with no build', GUESSED],
  ['with a build', BUILT],
])('%s', (_, fixture) => {
  /** `|` is the cursor. */
  async function complete(typed) {
    const client = await serve(fixture);
    const text = `${typed.replace('|', '')}\n#include "config.h"\n`;
    await client.open('src/m.c', text);
    const items = (await client.at('completion', 'src/m.c', 0, typed.indexOf('|')))?.items;
    const accept = (name) => {
      const { textEdit } = items.find(({ label }) => label === name);
      return TextDocument.applyEdits(TextDocument.create('', 'c', 1, text), [textEdit]).split('\n')[0];
    };
    const own = items?.filter(({ detail }) => !/^(?:\w:)?\//.test(detail)).map(({ label }) => label);
    return { own: own?.sort(), accept };
  }

  test.each([
    ['#include "|', ['config.h', 'core/', 'own.h']],
    ['  #  include <|', ['config.h', 'core/']],
    ['#include "core/|"', ['events.def', 'scheduler.h']],
    ['#include "../other/|', ['secret.h']],
    ['#include "config.h" // a/|', undefined],
    ['int a = 1 <|', undefined],
  ])('%j is completed with headers and folders that the search would find', async (typed, labels) => {
    expect((await complete(typed)).own).toEqual(labels);
  });

  test.each([
    ['#include <core/sch|', 'scheduler.h', '#include <core/scheduler.h>'],
    ['#include "core/|"', 'scheduler.h', '#include "core/scheduler.h"'],
    ['#include "co|re/old.h" /* why */', 'config.h', '#include "config.h" /* why */'],
    ['#include "c|or/scheduler.h"', 'core/', '#include "core/scheduler.h"'],
    ['#include "| // "x"', 'own.h', '#include "own.h" // "x"'],
  ])('%j with %s is %j', async (typed, label, line) => {
    expect((await complete(typed)).accept(label)).toBe(line);
  });

  test.each([
    ['"core/schedular.h"', '"core/scheduler.h"'],
    ['"core/scheduler"', '"core/scheduler.h"'],
    ['"cor/scheduler.h"', '"core/scheduler.h"'],
    ['<stdoi.h>', '<stdio.h>'],
  ])('%s gets %s in its warning, its hover and its fix', async (typed, meant) => {
    const client = await serve(fixture);
    const published = client.next('textDocument/publishDiagnostics');
    await client.open('src/m.c', `#include ${typed}\n`);
    expect((await published).diagnostics).toMatchObject([
      {
        code: fixture === BUILT ? 'missing' : 'typo',
        severity: 2,
        message: expect.stringContaining(`Did you mean ${meant}?`),
      },
    ]);
    expect(shown(await client.hover('src/m.c', 0))).toBe(
      `${typed.slice(1, -1)} was not found. Did you mean ${meant.slice(1, -1)}?`,
    );
    const start = { line: 0, character: 0 };
    const [fix] = await client.about('codeAction', 'src/m.c', { range: { start, end: start }, context: {} });
    expect(fix.edit.changes[client.uri('src/m.c')]).toMatchObject([{ newText: meant }]);
  });
});

test.each([
  ['a far header', '//- lib/util.h\n//- app/m.c\n#include "utli.h"', true],
  ['a name that two files have', '//- util.h\n//- m.c n.c\n#include "utils.h"', false],
  ["another chip's header", '//- stm32f7xx.h\n//- m.c\n#include "stm32f4xx.h"', false],
  ["another system's header", '//- m.c\n#include <direct.h>', false],
  ['a line for another system', '//- util.h\n//- m.c\n#ifdef __VMS\n#include "utils.h"\n#endif', false],
  ['a header that a template makes', '//- config.h configs.h.in\n//- m.c\n#include "configs.h"', false],
  [
    'a file of an absent SDK',
    '//- x/fsl_usart.h\n//- y/m.c\n#include "fsl_uart.h"\n#include "fsl_common.h"',
    false,
  ],
  [
    'a familiar header in such a file',
    '//- y/board.h\n//- y/m.c\n#include "baord.h"\n#include "fsl_common.h"',
    true,
  ],
])('check, which still passes, hints at a typo for %s: %j', async (_, fixture, isReported) => {
  const { status, stdout } = await cli(folderWith(fixture), ['check']);
  expect([status, /hint: .*\[typo\]/.test(stdout)]).toEqual([0, isReported]);
});

test('a name in the wrong letter case is one problem', async () => {
  const { stdout } = await cli(folderWith('//- inc/conf.h\n//- m.c : -Iinc\n#include "Conf.h"'), ['check']);
  expect(stdout.match(/\[\w+\]/g)).toEqual(['[spelling]']);
});

test('check fails on a typo once its severity is set', async () => {
  const settings = '{ "includeMap.diagnostics.typo": "warning" }';
  const root = folderWith({ 'util.h': '', 'm.c': '#include "utli.h"', '.vscode/settings.json': settings });
  expect((await cli(root, ['check'])).status).toBe(1);
});

test.each([
  ['scheduler.h', 'Did you mean include/core/scheduler.h?'],
  ['src/onw.h', 'Did you mean src/own.h?'],
  ['nothing.h', 'Paths start at'],
])('the command line says what would work in the place of %s', async (path, advice) => {
  expect((await cli(folderWith(GUESSED), ['includers', path])).stderr).toContain(advice);
});

test("Perl's .xs files are includers", async () => {
  expect((await (await serve('//- a.h\n//- m.xs\n#include "a.h"')).lenses('a.h'))[0]).toBe(
    'Included by 1 file',
  );
});
