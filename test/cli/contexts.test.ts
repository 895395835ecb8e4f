import { expect, test } from 'vitest';
import { parseFixture } from '../support/fixture';
import { ask, cli, folderWith } from '../support/on-disk';

/** Two examples, each with its own settings for a shared library. */
const EXAMPLES = {
  ...parseFixture(`
    //- lib/usb.h
    #include "conf.h"
    //- lib/usb.c a/main.c b/main.c
    #include "usb.h"
    //- b/conf.h`),
  'a/conf.h': `/*${' '.repeat(20_000)}*/`,
};
const steps = ({ chain }) => chain.map(({ from, line, to }) => `${from}:${line} ${to}`);

test('cost follows each source to its own header', async () => {
  const { includes } = await ask(folderWith(EXAMPLES), 'cost');
  expect(includes.slice(0, 2)).toEqual([
    { from: 'a/main.c', line: 1, to: 'lib/usb.h', addedBytes: 20_022, units: 1 },
    { from: 'lib/usb.h', line: 1, to: 'a/conf.h', addedBytes: 20_004, units: 1 },
  ]);
});

test('so does the map around a source', async () => {
  const root = folderWith(EXAMPLES);
  expect((await ask(root, 'export', '--around', 'b/main.c')).files).toEqual([
    'b/conf.h',
    'b/main.c',
    'lib/usb.h',
  ]);
  expect((await cli(root, ['export', '--around', 'b/main.c', '--format', 'dot'])).stdout).toContain(
    '"b/conf.h"',
  );
});

test('an ambiguous include is in the graph, from either end', async () => {
  const root = folderWith(EXAMPLES);
  const drawn = async (...args) => (await cli(root, ['export', '--format', 'mermaid', ...args])).stdout;
  expect(await drawn('--around', 'lib/usb.c')).toContain(
    'n2["conf.h (one of 2 files)"]\n  n0 --> n1\n  n1 --> n2',
  );
  expect(await drawn()).toContain('conf.h (one of 2 files)');
  expect(await drawn('--around', 'a/conf.h', '--depth', '1')).toContain('n1["lib/usb.h"]\n  n1 --> n0');
  expect((await ask(root, 'export', '--around', 'lib/usb.c')).includes.at(-1)).toMatchObject({
    to: null,
    candidates: ['a/conf.h', 'b/conf.h'],
  });
});

test("why tells a source's own header from another example's", async () => {
  const root = folderWith(EXAMPLES);
  const lastStep = async (to) => (await ask(root, 'why', 'a/main.c', to)).chain.at(-1);
  expect([(await lastStep('a/conf.h')).likelier, (await lastStep('b/conf.h')).likelier]).toEqual([
    undefined,
    'a/conf.h',
  ]);
  expect((await cli(root, ['why', 'a/main.c', 'b/conf.h'])).stdout).toMatch(
    /^a\/main.c probably does not include b\/conf.h/,
  );
});

test.each(['all', 'build'])(
  'with a build, why gives the way by which the compiler opens a header (scope %s)',
  async (scope) => {
    const root = folderWith(`
    //- low.h
    #pragma once
    //- high.h
    #include "low.h"
    //- m.c :
    #include "high.h"
    #include "low.h"`);
    const answer = await ask(root, 'why', 'm.c', 'low.h', '--scope', scope);
    expect([steps(answer), answer.gateways.length]).toEqual([['m.c:1 high.h', 'high.h:1 low.h'], 2]);
  },
);

test('a guard below an include is no condition', async () => {
  const root = folderWith(
    '//- b.h\n//- c.h\nint c;\n//- a.h\n#include "b.h"\n#ifndef A_H\n#define A_H\n#include "c.h"\n#endif\n//- m.c\n#include "a.h"',
  );
  for (const args of [['why', 'm.c', 'c.h'], ['cost']])
    expect((await cli(root, args)).stdout).toContain('a.h:4: c.h\n');
});

test.each(['"self.h"', '<self.h>', '<lib/self.h>'])(
  'a header that includes itself as %s is its own includer, and a cycle',
  async (name) => {
    const root = folderWith({ 'include/lib/self.h': `#pragma once\n#include ${name}\n` });
    for (const flags of [[], ['--transitive']])
      expect((await ask(root, 'includers', 'include/lib/self.h', ...flags)).files).toEqual([
        'include/lib/self.h',
      ]);
    expect((await ask(root, 'cycles')).cycles).toMatchObject([{ files: ['include/lib/self.h'] }]);
  },
);

test('a wrapper of an absent library does not', async () =>
  expect((await ask(folderWith('//- ui/gtk/gtk.h\n#include <gtk/gtk.h>'), 'cycles')).cycles).toEqual([]));
