import { spawnSync } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { URI } from 'vscode-uri';
import { LspClient } from '../support/lsp-client.mjs';
import { repositoryWith } from '../support/on-disk';
import { followLink, serve, texts } from '../support/served';

const below = (client, level, index = 0) => client.request('includeMap/tree', level.rows[index].children);

const REPEATS = `
  //- other.h
  //- leaf.h
  #pragma once
  //- base.h
  #ifndef BASE_H
  #define BASE_H
  #include "leaf.h"
  #endif
  //- table.def
  #ifdef SECOND
  #include "other.h"
  #endif
  #include "base.h"
  //- m.c FLAGS
  #include "table.def"
  #include "base.h"
  #define SECOND
  #include "table.def"`;
const BUILT_REPEATS = REPEATS.replace('FLAGS', ':');

test("a source's lens counts its own includes, and all that they bring", async () => {
  expect(await (await serve(BUILT_REPEATS)).lenses('m.c')).toEqual([
    'Includes 2 files',
    '4 files in all, 126 B',
  ]);
  expect((await (await serve(REPEATS.replace(' FLAGS', ''))).lenses('m.c'))[1]).toMatch(
    /over every #if branch$/,
  );
});

test('the tree may turn to includes for a file that nothing includes', async () => {
  const client = await serve(BUILT_REPEATS);
  const directions = [
    ['m.c', true],
    ['m.c', false],
    ['base.h', true],
  ].map(async ([name, mayTurn]) => (await client.tree(name, { mayTurn })).direction);
  expect(await Promise.all(directions)).toEqual(['includes', 'includers', 'includers']);
});

describe("a unit's tree", () => {
  test('is what gcc -H prints', async () => {
    const client = await serve(BUILT_REPEATS);
    const lines = async (level, depth) => {
      const read = level.rows.filter(({ description }) => !description.startsWith('already read'));
      const inner = read.map(async ({ label, children }) => [
        `${'.'.repeat(depth)} ${label}`,
        ...(children ? await lines(await client.request('includeMap/tree', children), depth + 1) : []),
      ]);
      return (await Promise.all(inner)).flat();
    };
    const { stderr } = spawnSync('gcc', ['-H', '-E', 'm.c'], { cwd: client.root, encoding: 'utf8' });
    expect(await lines(await client.tree('m.c', { direction: 'includes', scope: 'build' }), 1)).toEqual(
      stderr.match(/^\.+ .*/gm),
    );
  });

  test('says what was skipped and where it was read, and what was inactive that time', async () => {
    const client = await serve(BUILT_REPEATS);
    const top = await client.tree('m.c', { direction: 'includes' });
    expect(texts(top)).toEqual([
      'table.def | line 1',
      'base.h | already read at table.def:4',
      'table.def | line 4',
    ]);
    expect(top.rows[1].location).toMatchObject({
      uri: client.uri('table.def'),
      range: { start: { line: 3 } },
    });
    expect(texts(await below(client, top, 0))).toEqual([
      'other.h | not compiled: #ifdef SECOND · line 2',
      'base.h | line 4',
    ]);
    expect(texts(await below(client, top, 2))[0]).toBe('other.h | line 2 · #ifdef SECOND');
  });
});

describe('a header seen from a source', () => {
  const APPS =
    '//- a/inc/conf.h b/inc/conf.h drv/usb.h\n//- drv/hal.h\n#include "conf.h"\n#ifdef USB\n#include "usb.h"\n#endif\n//- a/main.c b/main.c\n#include "hal.h"\n//- c/main.c';
  const BUILT = `${APPS}\n//- a/main.c : -Idrv -Ia/inc -DUSB\n//- b/main.c : -Idrv -Ib/inc`;

  test.each([
    ['guessed', APPS],
    ['built', BUILT],
  ])('follows it in links, the tree, the lens and the status: %s', async (_, fixture) => {
    const client = await serve(fixture);
    const targets = async () => (await client.at('definition', 'drv/hal.h', 0)).map(({ uri }) => uri);
    expect(texts(await client.list({ kind: 'viewpoints', uri: client.uri('drv/hal.h') }))).toEqual([
      'main.c | a',
      'main.c | b',
    ]);
    await client.request('includeMap/viewFrom', { uri: client.uri('b/main.c') });
    expect(await targets()).toEqual([client.uri('b/inc/conf.h')]);
    expect((await client.tree('drv/hal.h')).rows.map(({ uri }) => uri)).toEqual([client.uri('b/main.c')]);
    expect((await client.tree('drv/hal.h', { direction: 'includes' })).rows[0].uri).toBe(
      client.uri('b/inc/conf.h'),
    );
    expect([(await client.lenses('drv/hal.h')).at(-1), (await client.ready()).viewpoint]).toEqual([
      'seen from b/main.c $(close)',
      'b/main.c',
    ]);
    await client.request('includeMap/viewFrom', {});
    expect([(await targets()).length, (await client.lenses('drv/hal.h')).at(-1)]).toEqual([
      2,
      'see from a source…',
    ]);
  });

  test('has the states of its unit', async () => {
    const client = await serve(BUILT);
    const link = await followLink(client, await client.hover('drv/hal.h', 2), 'Compiled in 1 of 2 sources');
    expect(texts(link)).toEqual(['main.c | a']);
    await client.request('includeMap/viewFrom', { uri: client.uri('b/main.c') });
    expect(await client.hover('drv/hal.h', 2)).toContain('Not compiled in `main.c`');
  });
});

test('an include with no target says what to do next', async () => {
  const client = await serve(
    '//- A/x.h B/x.h cfg.h.in\n//- src/m.c\n#include "x.h"\n#include "gone.h"\n#include "cfg.h"',
  );
  const top = await client.tree('src/m.c', { direction: 'includes' });
  expect(texts(await below(client, top, 0))).toEqual(['Choose… | ', 'x.h | A', 'x.h | B']);
  expect(texts(await below(client, top, 1))).toEqual([
    'Add Folder… | ',
    'Not in src | ',
    expect.stringContaining('any other folder'),
  ]);
  expect(await client.hover('src/m.c', 0)).toMatch(/\[Choose…\]\(command:includeMap.addIncludePath\?/);
  expect(await client.hover('src/m.c', 2)).toContain('made from cfg.h.in');
  expect(texts(await client.list({ kind: 'searchFolders', uri: client.uri('src/m.c'), line: 0 }))).toEqual([
    'A | ',
    'B | ',
  ]);
});

test('the overview keeps what is expected apart from the findings', async () => {
  const client = await serve(
    '//- a.h\n//- spare.h\n#include "a.h"\n//- m.c\n#include "gone.h"\n#ifdef __VMS\n#include <starlet.h>\n#endif',
  );
  const section = async (name) =>
    texts(await client.request('includeMap/tree', { kind: 'overview', section: name }));
  expect(await section('roots')).toEqual(['Sources | 1', 'spare.h | ']);
  expect(await section('unresolved')).toEqual(['For other platforms | 1', 'gone.h | 1 line · not found']);
  expect(await section('otherPlatforms')).toEqual(['starlet.h | 1 line · not found']);
  expect(texts(await client.list({ kind: 'roots' }))).toEqual([
    'Headers | ',
    'spare.h | ',
    'Sources | ',
    'm.c | ',
  ]);
});

test('a chosen source outlives the server', async () => {
  const client = await serve('//- a.h\n//- m.c\n#include "a.h"');
  const again = await LspClient.start(client.root, { options: { chosenSource: client.uri('m.c') } });
  onTestFinished(() => again.stop());
  expect((await again.ready()).viewpoint).toBe('m.c');
});

test.each([
  ['its lines move', { kind: 'why', to: 'a.h' }, '\n#include "a.h"\nint a;', true],
  ['other text changes', { kind: 'why', to: 'a.h' }, '#include "a.h"\nint b;', false],
  ['a name comes into use', { kind: 'unneeded' }, '#include "a.h"\nint b = used;', true],
])('a list whose answer could differ is out of date: %s', async (_, { kind, to }, text, isStale) => {
  const client = await serve('//- a.h\nextern int used;\n//- m.c\n#include "a.h"\nint a;');
  await client.open('m.c');
  const list = await client.list({ kind, to: to && client.uri(to) });
  await client.change('m.c', text);
  await client.ready();
  const latest = Object.entries(client.all('includeMap/changed').at(-1));
  expect(latest.some(([key, value]) => value > list[key])).toBe(isStale);
});

test('the uncommitted changes take in a file that is not saved, until it is closed', async () => {
  const client = await serve('//- x.h', { alsoOpen: [repositoryWith('//- a.h\n//- m.c\n#include "a.h"')] });
  const [{ uri }] = (await client.list({ kind: 'mostIncluded' })).rows;
  const labels = async () => (await client.list({ kind: 'affected' })).rows.map(({ label }) => label);
  await client.open(URI.parse(uri).fsPath, '');
  expect(await labels()).toEqual([]);
  await client.change(URI.parse(uri).fsPath, 'int typed;');
  expect(await labels()).toEqual(['m.c']);
  await client.close(URI.parse(uri).fsPath);
  expect(await labels()).toEqual([]);
});

test.each([
  ['a tie', '//- win/f.h\n//- core/m.c\n#include <f.h>', 'May be included by 1 file'],
  [
    'another build',
    '//- win/f.h\n//- core/m.c : -Iwin\n#include <f.h>',
    'May be included by 1 file in another build',
  ],
  ['a macro', '//- core/m.c\n#define F "../unix/f.h"\n#include F', 'May be included by 1 file'],
])('a header that %s may include says so in its lens, its tree and the roots', async (_, others, lens) => {
  const client = await serve(`//- base.h\n//- unix/f.h\n#include "../base.h"\n${others}`);
  expect((await client.lenses('unix/f.h'))[0]).toBe(lens);
  expect(texts(await client.tree('unix/f.h', { mayTurn: true }))).toEqual([
    expect.stringMatching(/^m.c \| may include it/),
  ]);
  expect(texts(await client.list({ kind: 'roots' })).slice(0, 2)).toEqual([
    'Headers that may be included | ',
    'f.h | may be included by 1 file · unix',
  ]);
});

test.each([
  [
    '#include "lwip/init.h"\n#include "lwip/tcp.h"',
    /^An SDK that is not here.*lwip\/init.h/,
    /an SDK that is not here/,
  ],
  ['#include <stdio.h>', /^Nothing includes these/, /^Included by no files$/],
])('an absent SDK may include an unused header: %j', async (text, message, lens) => {
  const client = await serve({ 'lwipopts.h': '', 'm.c': text });
  expect((await client.list({ kind: 'unused' })).message).toMatch(message);
  expect((await client.lenses('lwipopts.h'))[0]).toMatch(lens);
});

test('a list is out of date when the includes change, and not when other text does or a file is looked at', async () => {
  const client = await serve('//- t.def\n//- a.h\n#include "t.def"\n//- m.c\n#include "a.h"');
  await client.open('m.c');
  const revisionAfter = async (text) => {
    await client.change('m.c', text);
    await client.ready();
    return client.all('includeMap/changed').at(-1).revision;
  };
  const { revision } = await client.list({ kind: 'affected', uri: client.uri('a.h') });
  for (const name of ['a.h', 't.def'])
    for (const act of [client.open, client.close]) await act.call(client, name).then(client.ready);
  expect(await revisionAfter('#include "a.h"\nint a;')).toBe(revision);
  expect(await revisionAfter('int a;')).toBeGreaterThan(revision);
});
