import { expect, test } from 'vitest';
import { workspaceContext } from '../../server/src/core/context/context';
import { allCosts } from '../../server/src/core/features/cost/cost';
import { cycles } from '../../server/src/core/features/cycles/cycles';
import { includeFreeFiles } from '../../server/src/core/features/lists/file-lists';
import { neighbours } from '../../server/src/core/features/neighbours/neighbours';
import { why } from '../../server/src/core/features/why/why';
import { finish } from '../../server/src/core/task';
import { systemPrograms } from '../../server/src/workspace/machine/programs';
import { project } from '../support/fixture';
import { link, SPECIAL, unreadable } from '../support/memory-file-system';

const many = (count, content) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`d${index % 100}/h${index}.h`, content(index)]),
  );
const GOOD = { 'm.c': '#include "ok.h"', 'ok.h': '' };

test.each([
  [unreadable('permission denied'), 'permission denied'],
  [Buffer.from([127, 69, 76, 70, 0, 0, 0, 0, 0, 0]), 'it is a binary file, not text'],
  [SPECIAL, 'it is not a regular file'],
  [link('x.h'), 'it is a link that leads nowhere, or in a loop'],
])('a file that cannot be read is named and skipped: %#', async (content, cause) => {
  const opened = await project({ ...GOOD, 'x.h': content });
  expect(opened.notices).toEqual([`note: Skipped /work/x.h: ${cause}.`]);
  expect(opened.labels(includeFreeFiles(workspaceContext(opened.map)))).toEqual(['ok.h']);
});

test('a file that vanishes before it is read leaves the map', async () => {
  const host = (base) => ({
    startScanner() {
      base.fileSystem.remove('/work/d0/h0.h');
      return base.startScanner();
    },
  });
  const opened = await project(
    many(50, () => ''),
    { host },
  );
  expect([opened.notices, opened.map.files().length]).toEqual([
    ['note: Skipped /work/d0/h0.h: there is no such file.'],
    49,
  ]);
});

test('a scanner that always dies costs only its files', async () => {
  const host = () => ({
    startScanner: () => ({ scan: () => Promise.reject(new Error('killed')), dispose() {} }),
  });
  const opened = await project(
    many(50, () => ''),
    { host },
  );
  expect(opened.notices.at(-1)).toMatch(/Skipped .*: the thread that read it stopped: killed/);
  expect((await opened.type('d0/h0.h', '#include "h1.h"')).links('d0/h0.h')).toEqual(['guessed d1/h1.h']);
});

test('a preprocessor that always dies leaves the guesses', async () => {
  const host = () => ({
    startBuilder: () => ({ configure: () => Promise.reject(new Error('killed')), dispose() {} }),
  });
  const opened = await project('//- inc/a.h\n//- m.c : -Iinc\n#include <a.h>', { host });
  expect([opened.warnings, opened.links('m.c')]).toEqual([
    [expect.stringMatching(/preprocessor stopped: killed.*guessed/)],
    ['guessed inc/a.h'],
  ]);
});

test('a chain 100,000 includes deep', async () => {
  const database = JSON.stringify([{ directory: '.', file: 'm.c', command: 'gcc -I. m.c' }]);
  const files = many(100_000, (index) => `#include <d${(index + 1) % 100}/h${index + 1}.h>`);
  const opened = await project({ ...files, 'm.c': '#include <d0/h0.h>', 'compile_commands.json': database });
  const { map, file } = opened;
  expect(opened.notices).toEqual([expect.stringMatching(/nested deeper than the limit of 1,000/)]);
  expect(neighbours(workspaceContext(map), file('m.c'), 'includes', true).files.length).toBe(100_000);
  expect(finish(why(workspaceContext(map), file('m.c'), file('d99/h99999.h'))).chain.length).toBe(100_000);
  expect(finish(cycles(workspaceContext(map)))).toEqual([]);
  await opened.remove('compile_commands.json');
  expect(finish(allCosts(workspaceContext(map))).length).toBe(100_000);
});

test('a cycle of 10,000 files', async () => {
  const { map } = await project(many(10_000, (index) => `#include "h${(index + 1) % 10_000}.h"`));
  expect(
    finish(cycles(workspaceContext(map))).map(({ files, chain }) => [files.length, chain.length]),
  ).toEqual([[10_000, 10_000]]);
});

test('a program that hangs is stopped at the time limit', async () => {
  const run = systemPrograms.run(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], {
    directory: '.',
    seconds: 0.05,
  });
  await expect(run).rejects.toThrow('it did not answer within the limit of 0.05 seconds');
});
