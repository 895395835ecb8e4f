import { mkdirSync, renameSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../support/on-disk';
import { serve } from '../support/served';

describe('a client is sent only what it supports', () => {
  const MISSPELLED = '//- inc/a_`b`.h\n//- m.c\n#include "A_`b`.h"';
  const fixes = (client) =>
    client.about('codeAction', 'm.c', { range: { start: { line: 0 }, end: { line: 0 } }, context: {} });

  test.runIf(process.platform === 'linux')('plain text for a name in another letter case', async () => {
    const client = await serve('//- a_`b`.h\n//- m.c\n#include "A_`b`.h"', { plain: true });
    expect((await client.at('hover', 'm.c', 0)).contents.value).toMatch(/^a_`b`\.h · included by 1 file\n/);
  });

  test('plain text, and no fix that it could not apply', async () => {
    const client = await serve(MISSPELLED, { plain: true });
    const { contents } = await client.at('hover', 'm.c', 0);
    expect(contents).toEqual({
      kind: 'plaintext',
      value: expect.stringMatching(/^inc\/a_`b`\.h · included by 1 file\n/),
    });
    expect([await fixes(client), client.capabilities.codeActionProvider]).toEqual([[], false]);
  });

  test('a fix as a command', async () => {
    const client = await serve(MISSPELLED, { plain: true, capabilities: { workspace: { applyEdit: true } } });
    const [{ command, arguments: args }] = await fixes(client);
    await client.request('workspace/executeCommand', { command, arguments: args });
    expect(client.all('workspace/applyEdit')[0].edit.changes[client.uri('m.c')][0].newText).toBe('"a_`b`.h"');
  });
});

test('typing in a file that is not in the map refreshes nothing', async () => {
  const client = await serve('//- spare.h notes.txt m.c');
  await client.list({ kind: 'unused' });
  await client.open('notes.txt', '', 'plaintext');
  await client.ready();
  const refreshes = () => client.all('workspace/codeLens/refresh').length;
  const before = refreshes();
  await client.change('notes.txt', 'A note');
  await client.ready();
  expect(refreshes()).toBe(before);
  await client.open('m.c', '#include "spare.h"');
  await client.ready();
  expect(refreshes()).toBeGreaterThan(before);
});

describe('the live map follows', () => {
  const watched = (client) =>
    client
      .all('client/registerCapability')
      .flatMap(({ registrations }) => registrations[0].registerOptions.watchers ?? [])
      .map(({ globPattern }) => globPattern);

  test('a folder that is swapped for another, in one event', async () => {
    const client = await serve(
      '//- x.h y.h\n//- vendor/sub/v.c\n#include "x.h"\n//- node_modules/new/sub/v.c\n#include "y.h"',
    );
    renameSync(`${client.root}/vendor`, `${client.root}/node_modules/old`);
    renameSync(`${client.root}/node_modules/new`, `${client.root}/vendor`);
    await client.filesChanged(['vendor'], 2);
    await client.ready();
    expect(await client.lenses('y.h')).toEqual(['Included by 1 file', 'show tree']);
  });

  test.each([
    ['as it was saved', undefined, 'Included by 1 file'],
    ['with unsaved text', 'int a;', 'May be included by 1 file in another build'],
  ])('a file that is deleted while open %s', async (_, typed, lens) => {
    const client = await serve('//- old/a.h\n//- m.c : -Iold -Inew\n#include "a.h"');
    await client.open('old/a.h');
    if (typed) await client.change('old/a.h', typed);
    await client.ready();
    renameSync(`${client.root}/old`, `${client.root}/new`);
    await client.filesChanged(['old', 'new']);
    await client.ready();
    expect((await client.lenses('new/a.h'))[0]).toBe(lens);
  });

  test('search folders outside the workspace, made yet or not', async () => {
    const database = JSON.stringify([
      { directory: '.', file: 'm.c', command: 'gcc -I../sdk/inc -I../out/gen -c m.c' },
    ]);
    const client = await serve(
      { 'p/m.c': '#include "cfg.h"', 'p/compile_commands.json': database, 'sdk/inc/a.h': '', 'out/log': '' },
      { subfolder: 'p' },
    );
    expect(watched(client)).toContainEqual({ baseUri: client.uri('../sdk/inc'), pattern: '**/*' });
    expect(watched(client)).toContainEqual({ baseUri: client.uri('../out'), pattern: '*' });
    mkdirSync(`${client.root}/../out/gen`);
    writeFiles(client.root, { '../out/gen/cfg.h': '' });
    await client.filesChanged(['../out/gen']);
    await client.ready();
    expect(await client.hover('m.c', 0)).toContain(client.uri('../out/gen/cfg.h'));
  });
});
