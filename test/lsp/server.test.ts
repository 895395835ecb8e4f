import { renameSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { folderWith, writeFiles, posixTest } from '../support/on-disk';
import { followLink, serve, shown, start, texts, wholeHover } from '../support/served';

const SMALL =
  '//- inc/leaf.h n.c\n//- a.h\n#include <leaf.h>\n//- m.c\n#ifdef A\n/* é */ #include "a.h"\n#endif';
const BUILT = `
  //- A/x.h B/x.h off.h pre.h
  //- m.c : -IA -IB -include pre.h -DNAME=<x.h>
  #include NAME
  #ifdef CONFIG_SMP
  #include "off.h"
  #endif
  //- n.c :`;
const many = (count, folders) => ({
  'a.h': '',
  ...Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`d${index % folders}/${index}.c`, '#include "a.h"']),
  ),
});

describe('the lens', () => {
  test('follows typing, closing unsaved, and the disk', async () => {
    const client = await serve(SMALL);
    const lensAfter = async (change) => (await change, await client.ready(), (await client.lenses('a.h'))[0]);
    expect(await lensAfter(client.open('n.c'))).toBe('Included by 1 file');
    expect(await lensAfter(client.change('n.c', '#include "a.h"'))).toBe('Included by 2 files');
    expect(await lensAfter(client.close('n.c'))).toBe('Included by 1 file');
    rmSync(`${client.root}/m.c`);
    expect(await lensAfter(client.filesChanged(['m.c'], 3))).toBe('Included by no files');
    expect(await client.lenses('n.c')).toEqual([]);
  });

  test('is refreshed unasked when a folder is renamed', async () => {
    const client = await serve(SMALL);
    renameSync(`${client.root}/inc`, `${client.root}/api`);
    await Promise.all([client.next('workspace/codeLens/refresh'), client.filesChanged(['inc', 'api'])]);
    await client.ready();
    expect(await client.lenses('api/leaf.h')).toEqual(['Included by 1 file', 'show tree']);
  });

  test('follows settings and workspace folders', async () => {
    const client = await serve(SMALL);
    client.settings = { codeLens: { includes: true, files: false } };
    await client.notify('workspace/didChangeConfiguration', { settings: null });
    await client.notify('workspace/didChangeWorkspaceFolders', {
      event: {
        added: [{ uri: client.uri(folderWith('//- far.c\n#include "leaf.h"')), name: 'far' }],
        removed: [],
      },
    });
    await client.ready();
    expect(await client.lenses('a.h')).toEqual(['Included by 2 files']);
  });

  test('never shows an unfinished count as final', async () => {
    const client = await start(many(3000, 30));
    const titles = new Set();
    while (!titles.has('Included by 3,000 files')) titles.add((await client.lenses('a.h'))[0]);
    expect([...titles].filter((title) => !title.startsWith('Indexing…'))).toEqual([
      'Included by 3,000 files',
    ]);
  });

  test('counts units', async () => {
    expect(await (await serve(BUILT)).lenses('pre.h')).toEqual([
      'Forced into 1 source by -include',
      'show tree',
      'compiled into 1 of 2 sources',
    ]);
  });

  test('works for a single file with no folder', async () => {
    const client = await serve(SMALL, { folders: [] });
    await client.open('m.c');
    await client.ready();
    expect(await client.lenses('a.h')).toEqual(['Included by 1 file', 'show tree']);
  });
});

describe('the hover', () => {
  const PLAIN = `
    //- base.h
    #pragma once
    int base(void);
    //- md5.h
    #pragma once
    #include "base.h"
    int init(void), update(void), finish(void), check(void);
    //- m.c :
    #include "md5.h"
    #include "base.h"
    int f(void) { return init() + update() + finish() + check() + base(); }`;

  test('is three lines, whose counts are those of the lenses and can be listed', async () => {
    const client = await serve(PLAIN);
    expect(await wholeHover(client, 'm.c', 0)).toEqual([
      '[md5.h] · [included by 1 file]',
      'Used for [init], [update] and [2 more]',
      'Adds [1 file] (88 B) to this source',
    ]);
    expect(await wholeHover(client, 'm.c', 1)).toEqual([
      '[base.h] · [included by 2 files]',
      'Used for [base]',
      'Already included through md5.h',
    ]);
    expect((await client.lenses('base.h'))[0]).toBe('Included by 2 files');
    expect(texts(await client.list({ kind: 'uses', uri: client.uri('m.c'), line: 0 })).slice(2)).toEqual([
      'finish | line 3',
      'check | line 3',
    ]);
  });

  test.each([
    ['#if 0', 'Never compiled: inside #if 0'],
    ['#ifdef A\n#if 1\n#else', 'Never compiled: inside #else of #if 1'],
    ['#if (A)\n#elif (B)', 'Inside #elif (B)'],
    ['#ifndef A\n#elif B\n#else', 'Inside #else of #ifndef A'],
    ['#ifdef A\n#else\n#if B > 1', 'Inside #if B > 1, in #else of #ifdef A'],
  ])('gives %j as it was written, and first if it decides', async (above, text) => {
    const client = await serve({ 'a.h': '', 'm.c': `${above}\n#include "a.h"\n` });
    const lines = shown(await client.hover('m.c', above.split('\n').length)).split('\n');
    expect(lines[text.startsWith('Never') ? 0 : 1]).toBe(text);
  });

  test('does not call a header already included when only an #if leads there', async () => {
    const client = await serve(
      '//- b.h\n//- a.h\n#ifdef A\n#include "b.h"\n#endif\n//- m.c\n#include "a.h"\n#include "b.h"',
    );
    expect((await wholeHover(client, 'm.c', 1)).at(-1)).toBe('May also be included through a.h');
  });

  test('has the target, the condition and the counts', async () => {
    const client = await serve(SMALL);
    const { contents, range } = await client.at('hover', 'm.c', 1, 18);
    expect(shown(contents.value)).toBe('[a.h] · [included by 1 file]\nInside #ifdef A');
    expect(range).toEqual({ start: { line: 1, character: 17 }, end: { line: 1, character: 22 } });
    expect(await client.hover('m.c', 0)).toBeUndefined();
  });

  test('has the winning folder, what it shadows, and the state', async () => {
    const client = await serve(BUILT);
    expect(shown(await client.hover('m.c', 0))).toBe(
      '[A/x.h] · [included by 1 file]\nHides [B/x.h], later on the search path',
    );
    expect(await client.hover('m.c', 2)).toMatch(/^Not compiled in this build: inside `#ifdef CONFIG_SMP`/);
  });

  test('has the candidates, or the folders searched', async () => {
    const client = await serve('//- A/x.h B/x.h\n//- src/m.c\n#include "x.h"\n#include "gone.h"', {
      settings: { includePaths: ['lib'] },
    });
    expect(shown(await client.hover('src/m.c', 0))).toBe(
      '[2 files] are named x.h. It may be [A/x.h] or [B/x.h]. [Choose…]',
    );
    expect(texts(await client.list({ kind: 'rivals', uri: client.uri('src/m.c'), line: 1 }))).toEqual([
      'Not in src | ',
      'Not in lib | ',
      'Not in any other folder of the workspace | ',
    ]);
  });

  test('the cost comes apart, and as a hint if wanted', async () => {
    const client = await serve(SMALL, { settings: { inlayHints: { cost: true } } });
    const cost = await client.request('includeMap/cost', {
      textDocument: { uri: client.uri('m.c') },
      position: { line: 1, character: 18 },
    });
    expect(shown(cost)).toBe('Adds about [2 files] (18 B) to this source');
    expect(texts(await followLink(client, cost, '2 files'))).toEqual(['a.h | 18 B', 'leaf.h | 0 B · inc']);
    expect(
      await client.about('inlayHint', 'm.c', { range: { start: { line: 0 }, end: { line: 9 } } }),
    ).toMatchObject([{ label: '~18 B' }]);
  });

  posixTest('names and conditions stay text', async () => {
    const name = '`x`) [a](command:quit) <b>.h';
    const client = await serve({ [name]: '', 'm.c': `#if "\`\` ![i](x)"\n#include "${name}"\n#endif` });
    const markdown = await client.hover('m.c', 1);
    expect(markdown).toContain(`[\`\` ${name} \`\`](file:`);
    expect(markdown).toContain('``` #if "`` ![i](x)" ```');
    expect(markdown.replace(/(`+) .*? \1/g, '').match(/\]\([^)]*\)/g)).toEqual([
      expect.stringMatching(/^\]\(file:\S*\.h\)$/),
      expect.stringMatching(/^\]\(command:includeMap.showIncluders\?\S*%5D\)$/),
    ]);
  });
});

describe('trees and lists', () => {
  test('rows have their folder, line, condition and marks', async () => {
    const client = await serve(
      '//- a/x.h\n#include "../y.h"\n//- b/x.h\n//- y.h\n#ifdef A\n#include "a/x.h"\n#endif\n//- src/m.c\n#include "x.h"\n#include "y.h"',
    );
    const top = await client.tree('a/x.h');
    expect(texts(top)).toEqual(['m.c | may include it · src · line 1', 'y.h | line 2 · #ifdef A']);
    expect(texts(await client.request('includeMap/tree', top.rows[1].children))).toEqual([
      'x.h | cycle · a · line 1',
      'm.c | src · line 2',
    ]);
    expect((await client.tree('src/m.c')).message).toMatch(/^Nothing includes m.c/);
  });

  test('the build view has forced and computed includes, and no inactive one', async () => {
    expect(texts(await (await serve(BUILT)).tree('m.c', { direction: 'includes', scope: 'build' }))).toEqual([
      'pre.h | by -include',
      'x.h | named by NAME · A · line 1',
    ]);
  });

  test('a long level comes by folder, and a long folder by page', async () => {
    const client = await serve(many(600, 2));
    const folders = await client.tree('a.h');
    const pages = await client.request('includeMap/tree', folders.rows[0].children);
    expect(texts(folders)).toEqual(['d0 | 300', 'd1 | 300']);
    expect(pages.rows.map(({ description }) => description)).toEqual(['250', '50']);
    expect((await client.request('includeMap/tree', pages.rows[1].children)).rows.length).toBe(50);
  });

  test('the overview counts each section', async () => {
    const overview = await (
      await serve(`${SMALL}\n#include "gone.h"`)
    ).request('includeMap/tree', { kind: 'overview' });
    expect(texts(overview)).toEqual([
      'Include-Free Files | 2',
      'Root Files | no headers',
      'Unused Headers | 0',
      'Most Included Headers | ',
      'Unresolved Includes | 1',
      'Cycles | 0',
    ]);
  });

  test('why takes its files in either order', async () => {
    const client = await serve(SMALL);
    expect(
      (
        await client.request('includeMap/list', {
          kind: 'why',
          from: client.uri('inc/leaf.h'),
          to: client.uri('m.c'),
        })
      ).title,
    ).toBe('Why m.c includes leaf.h');
  });

  test('a request can be cancelled', async () => {
    const client = await start(many(3000, 30));
    const source = new CancellationTokenSource();
    const answer = client.request('includeMap/list', { kind: 'costliest' }, source.token);
    source.cancel();
    await expect(answer).rejects.toMatchObject({ code: -32800 });
  });
});

test('diagnostics are for open files, with a fix, and go when it is made', async () => {
  const client = await serve('//- uart.h\nint uart;\n//- m.c n.c\n#include "Uart.h"');
  const [{ diagnostics }] = await Promise.all([
    client.next('textDocument/publishDiagnostics'),
    client.open('m.c'),
  ]);
  const [fix] = await client.about('codeAction', 'm.c', {
    range: diagnostics[0].range,
    context: { diagnostics },
  });
  expect(fix.edit.changes[client.uri('m.c')]).toEqual([{ range: diagnostics[0].range, newText: '"uart.h"' }]);
  await Promise.all([
    client.next('textDocument/publishDiagnostics'),
    client.change('m.c', '#include "uart.h"'),
  ]);
  expect(
    client.all('textDocument/publishDiagnostics').map(({ uri, diagnostics }) => [uri, diagnostics.length]),
  ).toEqual([
    [client.uri('m.c'), 1],
    [client.uri('m.c'), 0],
  ]);
});

test('no compiler and no git run until the workspace is trusted', async () => {
  const client = await serve('//- a.h\n//- m.c :\n#ifdef __GNUC__\n#include "a.h"\n#endif', {
    options: { trusted: false },
  });
  expect(await client.ready()).toMatchObject({
    configuration: 'compile_commands.json',
    remarks: ['gcc was not asked: the workspace is not trusted'],
  });
  expect(await client.hover('m.c', 1)).toMatch(/May be compiled in this build[^]*gcc was not asked/);
  await expect(client.request('includeMap/list', { kind: 'affected' })).rejects.toThrow('not trusted');
  await client.notify('includeMap/trusted', {});
  await client.ready();
  expect(await client.hover('m.c', 1)).toContain('Compiled in this build');
});

test('a broken configuration is one message, in which a name makes no link', async () => {
  const client = await serve({ 'build/[a](command:quit)/compile_commands.json': '[' });
  expect(client.all('window/showMessage')).toEqual([
    {
      type: 2,
      message: expect.stringContaining(
        '[a]\u200b(command:quit)/compile_commands.json:1:2: the JSON ends too early',
      ),
    },
  ]);
});

test('a plain client gets the standard features, news by saving, and nothing of ours', async () => {
  const client = await serve(SMALL, { plain: true });
  writeFiles(client.root, { 'n.c': '#include "a.h"' });
  await client.notify('textDocument/didOpen', {
    textDocument: { uri: client.uri('n.c'), languageId: 'c', version: 1, text: '#include "a.h"' },
  });
  await client.notify('textDocument/didSave', { textDocument: { uri: client.uri('n.c') } });
  await client.close('n.c');
  await client.ready();
  expect(client.capabilities).toMatchObject({
    hoverProvider: true,
    referencesProvider: true,
    codeLensProvider: {},
    documentLinkProvider: {},
  });
  expect(await client.about('codeLens', 'a.h')).toMatchObject([
    { command: { title: 'Included by 2 files', command: '' } },
  ]);
  expect(await client.about('documentLink', 'a.h')).toMatchObject([{ target: client.uri('inc/leaf.h') }]);
  expect(await client.at('definition', 'a.h', 0)).toMatchObject([{ uri: client.uri('inc/leaf.h') }]);
  expect((await client.at('references', 'n.c', 0)).map(({ uri }) => uri)).toEqual([
    client.uri('m.c'),
    client.uri('n.c'),
  ]);
  expect(await client.hover('n.c', 0)).toMatch(
    /^a.h · included by 2 files\nNot needed.*\nAdds about 2 files/,
  );
  expect(client.received.filter(({ method }) => !method.startsWith('window/logMessage'))).toEqual([]);
});
