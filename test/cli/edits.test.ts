import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  createReadStream,
  linkSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLI } from '../../scripts/paths.mjs';
import { parseFixture } from '../support/fixture';
import {
  ask,
  cli,
  cliAsUser,
  folderWith,
  git,
  posixTest,
  repositoryWith,
  writeFiles,
} from '../support/on-disk';
import { fussyGcc, VITAL, withGcc } from '../support/wrapped-gcc';

const read = (root, name) => readFileSync(`${root}/${name}`, 'utf8');
const places = ({ includes }) =>
  includes.map(({ path, line, verified }) => `${path}:${line}${verified ? ' verified' : ''}`).sort();

const SPARE = `
  //- a.h
  #pragma once
  #define LIMIT 4
  //- m.c n.c :
  #include "a.h"
  int number;`;

posixTest.for(['--finish', '--undo'])(
  'after a kill, the commands that write refuse until recover %s',
  async (flag) => {
    const root = folderWith(SPARE);
    const killer = `const fs = require('fs'), { renameSync } = fs;
    fs.renameSync = (from, to) => { renameSync(from, to); if (to.endsWith('.c')) process.kill(process.pid, 'SIGKILL'); };`;
    const env = { ...process.env, NODE_OPTIONS: `--require ${folderWith({ 'kill.cjs': killer })}/kill.cjs` };
    await cli(root, ['unneeded', '--apply'], { env });
    const [old, edited] = ['#include "a.h"\nint number;', 'int number;'];
    expect([read(root, 'm.c'), read(root, 'n.c')].sort()).toEqual([old, edited]);
    for (const args of [['unneeded'], ['move', 'a.h', 'b.h']])
      expect(await cli(root, [...args, '--apply'])).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/recover --finish.*recover --undo/),
      });
    expect(await ask(root, 'recover', flag)).toEqual({ files: ['m.c', 'n.c'] });
    expect([read(root, 'm.c'), read(root, 'n.c')]).toEqual(flag === '--undo' ? [old, old] : [edited, edited]);
    expect(readdirSync(root).sort()).toEqual(['a.h', 'compile_commands.json', 'm.c', 'n.c']);
    expect(await ask(root, 'recover', flag)).toEqual({ files: [] });
  },
);

posixTest('a file in a folder that may not be changed is still edited', async () => {
  const root = folderWith('//- a.h\n//- src/m.c\n#include "../a.h"\nint m;');
  chmodSync(`${root}/src`, 0o555);
  await cliAsUser(root, ['unneeded', '--apply']);
  chmodSync(`${root}/src`, 0o755);
  expect([read(root, 'src/m.c'), readdirSync(root).sort()]).toEqual(['int m;', ['a.h', 'src']]);
});

describe('while the compiler runs', () => {
  posixTest.for([
    ["echo 'int buffer[LIMIT];' >>m.c", 'm.c has changed'],
    ["echo 'int other;' >>a.h", 'a.h has changed'],
    ['echo >>compile_commands.json', 'compile_commands.json has changed'],
    ['mkdir -p new; echo >new/x.c', 'new/x.c was created'],
  ])('%s stops the edit', async ([script, message]) => {
    const root = folderWith(SPARE);
    const { status, stderr } = await cli(root, ['unneeded', '--apply'], withGcc(`(cd ${root}; ${script})`));
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(read(root, 'n.c')).toContain('a.h');
  });

  posixTest('a file that is only touched, or is not C, does not', async () => {
    const root = folderWith(`${SPARE}\n//- notes.txt`);
    await cli(root, ['unneeded', '--apply'], withGcc(`(cd ${root}; touch m.c; echo >>notes.txt)`));
    expect(read(root, 'm.c')).not.toContain('a.h');
  });

  posixTest('Ctrl-C ends the compilers and removes the copy', async () => {
    const [root, pipe] = [folderWith(SPARE), `${folderWith({})}/pipe`];
    execFileSync('mkfifo', [pipe]);
    const { env } = withGcc(`exec >${pipe}; echo running; exec tail -f /dev/null`);
    const child = spawn(process.execPath, [CLI, 'unneeded', '--apply', 'm.c'], { cwd: root, env });
    // The pipe ends when the compiler does.
    const compiler = createReadStream(pipe).once('data', () => child.kill('SIGINT'));
    const [[, signal]] = await Promise.all([once(child, 'exit'), once(compiler, 'end')]);
    expect([signal, readdirSync(env.TMPDIR), read(root, 'm.c')]).toEqual([
      'SIGINT',
      [],
      expect.stringContaining('a.h'),
    ]);
  });
});

describe('verifying', () => {
  const OBJECTED = `
    //- counts.h
    ${VITAL}
    //- b.h c.h
    //- m.c :
    #include "b.h"
    #include "counts.h"
    #include "c.h"
    int second;
    //- unbuilt.c
    #include "b.h"`;

  posixTest.for([
    [[], ['m.c:1 verified', 'm.c:3 verified', 'unbuilt.c:1']],
    [['--verify'], ['m.c:1 verified', 'm.c:3 verified']],
  ])(
    "--apply %j leaves the line that the compiler objects to, and makes the file's others",
    async ([flags, expected]) => {
      const root = folderWith(OBJECTED);
      const { stdout, stderr } = await cli(root, ['unneeded', '--apply', '--json', ...flags], fussyGcc());
      expect(places(JSON.parse(stdout))).toEqual(expected);
      expect(stderr).toMatch(/m\.c:2 stays[^]*1 line could not be tried/);
      expect(read(root, 'm.c')).toMatch(/^#include "counts.h"\nint/);
    },
  );

  posixTest('--no-verify compiles nothing', async () => {
    const root = folderWith(SPARE);
    await cli(root, ['unneeded', '--apply', '--no-verify'], withGcc(`touch ${root}/ran`));
    expect([readdirSync(root).includes('ran'), read(root, 'm.c')]).toEqual([false, 'int number;']);
  });

  posixTest('a line that stays keeps the one that it needs in another build', async () => {
    const root = folderWith(`
      //- type.h
      typedef int count_t;
      //- counts.h
      ${VITAL}
      #ifdef OTHER
      count_t count(void);
      #endif
      //- m.c :
      #include "type.h"
      #include "counts.h"
      int second;`);
    const { stdout, stderr } = await cli(root, ['unneeded', '--apply', '--json'], fussyGcc());
    expect([places(JSON.parse(stdout)), stderr]).toEqual([[], expect.stringContaining('m.c:2 stays')]);
  });

  posixTest('a missing temporary folder is named', async () => {
    const root = folderWith(SPARE);
    const { status, stderr } = await cli(root, ['unneeded', '--apply'], {
      env: { ...process.env, TMPDIR: `${root}/gone` },
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/temporary folder .*\/gone .*it is missing/)]);
    expect(stderr).not.toContain('ENOENT');
  });

  test('the total counts a file once for a source, however many lines and builds drop it', async () => {
    const root = folderWith({
      ...parseFixture(
        '//- top.h\n#include "big.h"\nint top(void);\n//- m.c : -Ia\n#include "top.h"\n//- m.c : -Ib\n//- a/x b/x',
      ),
      'big.h': `#pragma once\n/*${' '.repeat(10_000)}*/\n`,
    });
    expect((await cli(root, ['unneeded'])).stderr).toContain('2 lines can go, saving about 10.1 kB');
  });
});

describe('--patch', () => {
  const TREE = {
    'inc/a.h': '#pragma once\nint a(void);\n',
    'inc/b.h': '#pragma once\nint b(void);\n',
    'one line.c': '#include "inc/a.h"\n',
    'crlf.c': Buffer.from(
      '/* caf\xe9 */\r\n#include "inc/a.h"\r\n#include "inc/b.h"\r\nint c(void) { return b(); }',
      'latin1',
    ),
    'é.c': 'int e;\n#include "inc/a.h"',
  };
  const treeOf = (root) => (git(root, 'add', '-A'), git(root, 'write-tree').toString());

  test.each([[['unneeded']], [['move', 'inc', 'api/v1']], [['move', 'crlf.c', 'src/crlf.c']]])(
    'of %j writes nothing, and git makes of it what --apply does',
    async (args) => {
      const [patched, applied] = [repositoryWith(TREE), repositoryWith(TREE)];
      const { stdout } = await cli(patched, [...args, '--patch', '--apply'], { encoding: 'buffer' });
      expect(git(patched, 'status', '--short')).toHaveLength(0);
      execFileSync('git', ['apply', '--whitespace=nowarn'], { cwd: patched, input: stdout });
      await cli(applied, [...args, '--apply']);
      expect(treeOf(patched)).toBe(treeOf(applied));
    },
  );
});

describe.each(['symbolic', 'hard'])('a source that two boards share by a %s link', (kind) => {
  function boards(source, flags) {
    const units = flags === undefined ? '' : `//- a/m.c b/m.c :${flags}`;
    const guarded = (text) => `#ifndef CFG_H\n#define CFG_H\n${text}\n#endif\n`;
    const files = {
      ...parseFixture(units),
      'a/cfg.h': guarded('#define OTHER 1'),
      'b/cfg.h': guarded('#define FAST 2'),
      'a/m.c': source,
    };
    delete files['b/m.c'];
    const root = folderWith(files);
    if (kind === 'hard') linkSync(`${root}/a/m.c`, `${root}/b/m.c`);
    else writeFiles(root, { 'b/m.c': { link: '../a/m.c' } });
    return root;
  }

  posixTest.for(['', undefined])('keeps the line that one of them needs (flags: %j)', async (flags) => {
    const root = boards('#include "cfg.h"\n#ifdef FAST\nint x = FAST;\n#endif\n', flags);
    expect(places(await ask(root, 'unneeded', 'a', '--apply', '--no-verify'))).toEqual([]);
  });

  posixTest.for(['', undefined])("keeps what it needs of one board's header (flags: %j)", async (flags) => {
    const root = boards('#include "cfg.h"\n#ifdef SLOW\nint x = FAST;\n#endif\n', flags);
    writeFiles(root, { 'b/cfg.h': '#include "slow.h"\n#define FAST 2\n', 'b/slow.h': '#define SLOW 1\n' });
    expect(places(await ask(root, 'unneeded', '--apply', '--no-verify'))).toEqual([]);
  });

  posixTest('loses the line that neither needs, and is compiled under each path', async () => {
    const root = boards('#include "cfg.h"\nint x;\n', '');
    expect(places(await ask(root, 'unneeded', '--verify'))).toContain('a/m.c:1 verified');
    writeFiles(root, { 'b/cfg.h': VITAL });
    expect((await cli(root, ['unneeded', 'a', '--apply'], fussyGcc())).stderr).toContain(
      'b/m.c: the code differs',
    );
    expect(read(root, 'a/m.c')).toContain('cfg.h');
  });

  posixTest.for([
    ['a', ''],
    ['b', ''],
    ['a', undefined],
    ['b', undefined],
  ])("is not edited for one board's move: %j", async ([board, flags]) => {
    const { edits, skipped } = await ask(
      boards('#include "cfg.h"\n', flags),
      'move',
      `${board}/cfg.h`,
      `${board}/new.h`,
    );
    expect([edits, skipped[0]]).toMatchObject([
      [],
      { path: 'a/m.c', reason: expect.stringContaining('also b/m.c') },
    ]);
  });

  posixTest('is edited where one name is right for both', async () => {
    const root = boards('#include "../shared.h"\n', '');
    writeFiles(root, { 'shared.h': '' });
    expect((await ask(root, 'move', 'shared.h', 'common.h', '--apply')).skipped).toEqual([]);
    expect(read(root, 'b/m.c')).toBe('#include "../common.h"\n');
  });
});

describe('what could not be seen', () => {
  const TREE = `
    //- inc/a.h
    int a(void);
    //- inc/b.h
    #include "a.h"
    int b(void);
    //- inc/c.h
    #include "a.h"
    int c(void);
    //- inc/only.h inc/spare.h
    //- app/m.c
    #include "../inc/b.h"
    #include "../inc/c.h"
    int m(void) { return b() + c(); }
    //- other/o.c
    #include "../inc/b.h"
    #include "../inc/only.h"
    int o(void) { return a() + b(); }`;
  const answers = async (root, run = cli) => {
    const json = async (...args) => JSON.parse((await run(root, [...args, '--json'])).stdout);
    return {
      unused: (await json('unused')).files,
      unneeded: places(await json('unneeded', 'inc')),
      skipped: (await json('move', 'inc/only.h', 'inc/new.h')).skipped.map(({ path }) => path),
      warning: /warning: (.*), so sources may be missing/.exec(
        (await run(root, ['affected', 'inc/b.h'])).stderr,
      )?.[1],
    };
  };
  const sparse = () => {
    const root = repositoryWith(TREE);
    git(root, 'sparse-checkout', 'set', 'inc', 'app');
    return root;
  };

  test("outside a sparse checkout counts as git's objects have it", async () => {
    expect(await answers(sparse())).toEqual({
      unused: ['inc/spare.h'],
      unneeded: ['inc/c.h:1'],
      skipped: ['other/o.c'],
      warning: 'other/o.c is outside the sparse checkout',
    });
  });

  test('outside a sparse checkout may be anything when git lacks the object', async () => {
    const root = sparse();
    const hash = git(root, 'rev-parse', 'HEAD:other/o.c').toString().trim();
    rmSync(`${root}/.git/objects/${hash.slice(0, 2)}/${hash.slice(2)}`);
    expect(await answers(root)).toMatchObject({ unused: [], unneeded: [], skipped: ['other'] });
    expect((await ask(root, 'unused', '--exclude', 'other')).files).toEqual(['inc/only.h', 'inc/spare.h']);
  });

  test('outside a sparse checkout may be the header that a line means', async () => {
    const root = repositoryWith(
      '//- app/m.c\n#include "cfg.h"\nint m = SIZE;\n//- inc/cfg.h\n//- other/cfg.h\n#define SIZE 1',
    );
    git(root, 'sparse-checkout', 'set', 'inc', 'app');
    expect(places(await ask(root, 'unneeded'))).toEqual([]);
  });

  posixTest.for(['other/o.c', 'other'])('in an unreadable %s may be anything', async (path) => {
    const root = folderWith(TREE);
    chmodSync(`${root}/${path}`, 0);
    const found = await answers(root, cliAsUser);
    chmodSync(`${root}/${path}`, 0o755);
    expect(found).toEqual({
      unused: [],
      unneeded: [],
      skipped: [path],
      warning: `${path} could not be read (permission denied)`,
    });
  });

  test('in a text that is too large to search may be anything, unlike in a binary file', async () => {
    const root = folderWith({ 'spare.h': '', 'image.dat': '', 'list.txt': 'text\n'.repeat(100) });
    truncateSync(`${root}/image.dat`, 65 << 20);
    expect((await ask(root, 'unused')).files).toEqual(['spare.h']);
    truncateSync(`${root}/list.txt`, 65 << 20);
    expect((await ask(root, 'unused')).doubtful).toEqual([
      { path: 'spare.h', reason: expect.stringMatching(/^list\.txt .* 64 MiB/) },
    ]);
    expect((await ask(root, 'move', 'spare.h', 'x.h')).skipped).toMatchObject([{ path: 'list.txt' }]);
  });
});
