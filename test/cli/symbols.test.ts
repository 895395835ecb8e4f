import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ask, cli, folderWith, writeFiles } from '../support/on-disk';

const TREE = `
  //- big.h
  #pragma once
  typedef int big_t;
  int big(void);
  //- top.h
  #pragma once
  #include "big.h"
  int top(void);
  //- lean.h
  #pragma once
  big_t lean(void);
  //- a.c :
  #include "top.h"
  #include "lean.h"
  int a(void) { return top() + big() + __LINE__; }
  //- b.c c.c :
  #include "top.h"
  int b(void) { return top(); }`;
const read = (root, name) => readFileSync(join(root, name), 'utf8');

test('indirect lists the line to add, and with --apply adds it, verified', async () => {
  const root = folderWith(TREE);
  const { includes } = await ask(root, 'indirect', '--apply');
  expect(includes).toEqual([
    { path: 'a.c', line: 3, spelling: '"big.h"', names: ['big'], through: 'top.h', verified: true },
  ]);
  expect([read(root, 'a.c').split('\n')[2], (await ask(root, 'indirect')).includes]).toEqual([
    '#include "big.h"',
    [],
  ]);
});

test('uses lists the names that come through other headers', async () => {
  expect((await ask(folderWith(TREE), 'uses', 'a.c')).indirect).toEqual([
    { name: 'big', line: 3, declaredIn: 'big.h', through: 'top.h' },
  ]);
});

test('self-contained --verify asks the compiler, and --apply mends the header', async () => {
  const root = folderWith(TREE);
  expect(await ask(root, 'self-contained', '--verify')).toEqual({
    headers: [
      {
        path: 'lean.h',
        needs: [{ name: 'big_t', line: 2, spelling: '"big.h"', tested: false }],
        verified: true,
      },
    ],
    exempt: [],
  });
  await cli(root, ['self-contained', '--apply']);
  expect(read(root, 'lean.h')).toBe('#pragma once\n\n#include "big.h"\n\nbig_t lean(void);\n');
});

test('provides names the header, and says what is no name', async () => {
  const root = folderWith(TREE);
  expect((await ask(root, 'provides', 'big', '--from', 'b.c')).headers).toEqual([
    { path: 'big.h', spelling: '"big.h"' },
  ]);
  expect((await cli(root, ['provides', 'a-b'])).stderr).toMatch(/not a C name/);
});

test('trim says what a step does, and makes it once the compiler agrees', async () => {
  const root = folderWith(TREE);
  expect((await cli(root, ['trim'])).stdout).toBe(
    'top.h:2: move "big.h" into a.c. A change to big.h then rebuilds 1 source, not 3.\n',
  );
  const { reads, steps } = await ask(root, 'trim', '--apply');
  expect([reads, steps[0].verified, read(root, 'top.h')]).toEqual([
    { before: 7, after: 5 },
    true,
    '#pragma once\nint top(void);\n',
  ]);
});

test('a step that the compiler objects to is left out', async () => {
  // No tie holds the depth at which a header is read.
  const root = folderWith(
    TREE.replace(
      'int big(void);',
      'int big(void);\nstatic inline int level(void) { return __INCLUDE_LEVEL__; }',
    ).replace('+ __LINE__', '+ level()'),
  );
  const { stderr } = await cli(root, ['trim', '--apply']);
  expect([stderr, read(root, 'top.h')]).toEqual([
    expect.stringMatching(/top\.h:2 stays, since the compiler objects/),
    expect.stringContaining('big.h'),
  ]);
});

test('trim on one line says what keeps it, or where the includes are', async () => {
  const root = folderWith(TREE.replace('int top(void);', 'big_t top(void);'));
  expect((await cli(root, ['trim', 'top.h:2'])).stdout).toBe(
    'top.h:2: "big.h" stays: top.h needs big_t from big.h\n',
  );
  expect((await cli(root, ['trim', 'top.h:3'])).stderr).toMatch(
    /no include on that line. Its includes are on the lines 2/,
  );
});

test('top --by rebuilds weighs sources by commits, across a rename', async () => {
  const root = folderWith(TREE);
  const ranked = async (...more) =>
    (await ask(root, 'top', '--by', 'rebuilds', ...more)).headers.map(
      ({ path, sources, changes }) => `${path} ${sources} ${changes}`,
    );
  expect((await cli(root, ['top', '--by', 'rebuilds'])).stderr).toMatch(/by sources alone/);
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], {
      cwd: root,
    });
  const commit = () => [git('add', '-A'), git('commit', '-qm', 'Change')];
  git('init', '-q');
  git('add', '-A');
  git('mv', 'lean.h', 'old.h');
  commit();
  const text = read(root, 'old.h');
  for (const count of [1, 2, 3]) {
    writeFiles(root, { 'old.h': text + '\n'.repeat(count) });
    commit();
  }
  git('mv', 'old.h', 'lean.h');
  commit();
  expect(await ranked()).toEqual(['lean.h 1 4', 'big.h 3 1', 'top.h 3 1']);
  expect((await ranked('--history', '2'))[0]).toBe('lean.h 1 1');
});

test('check reports indirect names and leaning headers only when asked to', async () => {
  const root = folderWith(TREE);
  expect((await ask(root, 'check')).problems).toEqual([]);
  writeFiles(root, {
    '.vscode/settings.json':
      '{ "includeMap.diagnostics.indirect": "warning", "includeMap.diagnostics.notSelfContained": "error" }',
  });
  expect((await ask(root, 'check')).problems.map(({ path, code }) => `${path} ${code}`)).toEqual([
    'a.c indirect',
    'lean.h not-self-contained',
  ]);
});
