import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ask, cli, cliAsUser, folderWith, posixTest } from '../support/on-disk';
import { fussyGcc, VITAL } from '../support/wrapped-gcc';

const TREE = `
  //- inc/a.h
  #pragma once
  int a(void);
  //- inc/b.h
  #pragma once
  int b(void);
  //- inc/top.h
  #pragma once
  #include "a.h"
  #include "b.h"
  int top(void);
  //- m.c : -Iinc
  #include <math.h>
  #include <stdio.h>
  #include "top.h"
  #ifdef OTHER
  #include "b.h"
  #endif
  int main(void) { return top() + a() + puts(__FILE__) + __LINE__; }`;

const places = ({ includes }) =>
  includes.map(({ path, line, verified }) => `${path}:${line}${verified ? ' verified' : ''}`);
const read = (root, name) => readFileSync(join(root, name), 'utf8');

test('uses names what each line is for, or who relies on it', async () => {
  const root = folderWith(TREE);
  expect((await ask(root, 'uses', 'm.c')).includes.slice(1, 3)).toEqual([
    { line: 2, name: 'stdio.h', names: ['puts'] },
    { line: 3, name: 'top.h', names: ['top'] },
  ]);
  expect((await cli(root, ['uses', 'inc/top.h'])).stdout).toBe(
    'inc/top.h:2: "a.h": not used here, but relied on by m.c\ninc/top.h:3: "b.h": not needed\n',
  );
});

test('unneeded lists the largest saving first, for the tree or a folder, and changes nothing', async () => {
  const root = folderWith(TREE);
  expect(places(await ask(root, 'unneeded'))).toEqual(['m.c:1', 'inc/top.h:3', 'm.c:5']);
  expect(places(await ask(root, 'unneeded', 'inc'))).toEqual(['inc/top.h:3']);
  expect(read(root, 'm.c')).toContain('math.h');
});

test('--verify confirms what a unit executes, and writes nothing in the tree', async () => {
  const root = folderWith(TREE);
  const listing = () => readdirSync(root, { recursive: true });
  const before = listing();
  expect(places(await ask(root, 'unneeded', '--verify'))).toEqual([
    'm.c:1 verified',
    'inc/top.h:3 verified',
    'm.c:5',
  ]);
  expect(listing()).toEqual(before);
});

test('--verify calls nothing verified when no compiler may be run', async () => {
  const root = folderWith(TREE);
  for (const flag of ['--no-query-compiler', '--no-config']) {
    const { stdout, stderr } = await cli(root, ['unneeded', 'inc', '--verify', flag]);
    expect(stdout).not.toContain('verified');
    expect(stderr).toMatch(/could not be tried|nothing was verified/);
  }
});

test("--verify does not run the repository's own compiler", async () => {
  const root = folderWith({
    gcc: '#!/bin/sh\ntouch "$(dirname "$0")/ran"\n',
    'a.h': '',
    'm.c': '#include "a.h"\n',
    'compile_commands.json': JSON.stringify([{ directory: '.', file: 'm.c', command: './gcc -c m.c' }]),
  });
  expect(places(await ask(root, 'unneeded', '--verify'))).toEqual(['m.c:1']);
  expect(readdirSync(root)).not.toContain('ran');
});

posixTest('--verify drops a line that the compiler needs, and keeps the rest', async () => {
  const root = folderWith(`
    //- a.h
    ${VITAL}
    //- b.h
    //- m.c :
    #include "a.h"
    int second;
    //- n.c :
    #include "b.h"`);
  const { stdout, stderr } = await cli(root, ['unneeded', '--verify', '--apply'], fussyGcc());
  expect(stdout).toBe('n.c:1: "b.h" (verified)\n');
  expect(stderr).toMatch(/m\.c:1 stays, since the compiler objects: m\.c: the code differs/);
  expect([read(root, 'm.c'), read(root, 'n.c')]).toEqual([expect.stringContaining('a.h'), '']);
});

test('--apply removes the lines, and then finds no more', async () => {
  const root = folderWith(TREE);
  await cli(root, ['unneeded', '--apply']);
  expect(read(root, 'inc/top.h')).toBe('#pragma once\n#include "a.h"\nint top(void);\n');
  expect(read(root, 'm.c')).toMatch(/^#include <stdio.h>\n#include "top.h"\n#ifdef OTHER\n#endif\n/);
  expect(places(await ask(root, 'unneeded'))).toEqual([]);
});

test('--apply changes nothing if one file cannot be written', async () => {
  const root = folderWith(TREE);
  chmodSync(join(root, 'inc/top.h'), 0o444);
  expect((await cliAsUser(root, ['unneeded', '--apply'])).stderr).toMatch(/top\.h.*Nothing was changed/);
  expect(read(root, 'm.c')).toContain('math.h');
});

test('check looks for them only when the setting asks for more than a hint', async () => {
  expect(await cli(folderWith(TREE), ['check'])).toMatchObject({ status: 0, stdout: '' });
  const strict = folderWith(
    `${TREE}\n//- .vscode/settings.json\n{ "includeMap.diagnostics.unneeded": "warning" }`,
  );
  expect(await cli(strict, ['check'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/m\.c:1: warning: <math\.h> .*\[unneeded\]/),
  });
});
