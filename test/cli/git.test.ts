import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cli, folderWith, git, repositoryWith, writeFiles } from '../support/on-disk';

describe('affected, with a submodule that git is told to ignore', () => {
  function superproject() {
    const root = repositoryWith('//- a.c\n#include "lib/a.h"\n//- b.c\n#include "lib/b.h"\n//- c.c');
    git(root, '-c', 'protocol.file.allow=always', 'submodule', 'add', repositoryWith('//- a.h b.h'), 'lib');
    git(root, 'config', '-f', '.gitmodules', 'submodule.lib.ignore', 'all');
    git(root, 'commit', '-am', 'Add lib');
    return root;
  }
  const edit = (root) => writeFiles(root, { 'lib/a.h': 'int a;' });

  test.each([
    ['nothing', () => {}, ''],
    ['an edit', edit, 'a.c\n'],
    ['a commit', (root) => (edit(root), git(`${root}/lib`, 'commit', '-am', 'Edit')), 'a.c\n'],
    ['a deleted header', (root) => rmSync(`${root}/lib/b.h`), 'b.c\n'],
    ['its removal', (root) => git(root, 'rm', '-f', 'lib'), 'a.c\nb.c\n'],
  ])('sees %s', async (_, change, stdout) => {
    const root = superproject();
    change(root);
    expect(await cli(root, ['affected'])).toMatchObject({ status: 0, stdout });
  });
});

test('affected names the changed build files', async () => {
  const root = repositoryWith('//- CMakeLists.txt m.c');
  writeFiles(root, { 'CMakeLists.txt': 'add_definitions(-DA)' });
  const { stdout, stderr } = await cli(root, ['affected', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ files: [], unjudged: ['CMakeLists.txt'] });
  expect(stderr).toContain('warning: CMakeLists.txt has changed');
});

test.each([
  ['a clean filter', (mark) => ['filter.f.clean', `touch ${mark}; cat`]],
  ['a filter process', (mark) => ['filter.f.process', `touch ${mark}`]],
  ['a monitor', (mark) => ['core.fsmonitor', `touch ${mark}; false`]],
  ['a hook', () => ['core.hooksPath', 'hooks']],
])('%s of the repository is not run', async (_, setting) => {
  const mark = `${folderWith({})}/ran`;
  const root = repositoryWith({
    'a.c': 'int a;',
    '.gitattributes': '*.c filter=f',
    'hooks/post-index-change': `#!/bin/sh\ntouch ${mark}`,
  });
  git(root, 'config', ...setting(mark));
  utimesSync(`${root}/a.c`, 1, 1);
  expect([await cli(root, ['affected']), existsSync(mark)]).toMatchObject([{ status: 0, stdout: '' }, false]);
  utimesSync(`${root}/a.c`, 2, 2);
  spawnSync('git', ['add', '.'], { cwd: root });
  expect(existsSync(mark), 'plain git runs it').toBe(true);
});
