import * as files from 'node:fs';
import { describe, expect, test } from 'vitest';
import { applyWhole, journalAbove, recover } from '../../server/src/workspace/edits/transaction';
import { folderWith, posixTest, writeFiles } from '../support/on-disk';

const read = (path) => files.readFileSync(path, 'utf8');

function editOf(root, texts, move) {
  return {
    root,
    changes: Object.entries(texts).map(([name, text]) => ({
      path: `${root}/${name}`,
      old: files.readFileSync(`${root}/${name}`),
      new: Buffer.from(text),
    })),
    move: move && { from: `${root}/${move[0]}`, to: `${root}/${move[1]}` },
    allPaths: () => files.readdirSync(root).map((name) => `${root}/${name}`),
  };
}

/** Each path with its text, or with false for a folder. */
function snapshot(root) {
  const names = files.readdirSync(root, { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  return Object.fromEntries(
    names.map((name) => [name, files.statSync(`${root}/${name}`).isFile() && read(`${root}/${name}`)]),
  );
}

/** Fails the changing calls whose number `fails`. Writes go two bytes at a time, so one can stop in mid-file. */
function failing(fails, replaced = {}) {
  let calls = 0;
  const real = {
    ...files,
    writeSync: (file, bytes, offset, length, position) =>
      files.writeSync(file, bytes, offset, Math.min(2, length), position),
    ...replaced,
  };
  const names = 'writeFile open write ftruncate mkdir rmdir rename link unlink chmod rm'
    .split(' ')
    .map((name) => `${name}Sync`);
  const disk = { ...real, hasFailed: false };
  for (const name of names)
    disk[name] = (...args) => {
      if (!fails(calls++, name, args)) return real[name](...args);
      disk.hasFailed = true;
      throw Object.assign(new Error('failed'), { code: 'ENOSPC' });
    };
  return disk;
}

/** A killed process changes nothing more, whatever it had meant to clean up. */
function isKilledAt(step, work, replaced) {
  const disk = failing((call) => call >= step, replaced);
  try {
    work(disk);
  } catch (error) {
    if (!disk.hasFailed) throw error;
  }
  return disk.hasFailed;
}

const OLD = {
  'grows.c': 'abc',
  'shrinks.c': 'abcdefgh',
  'twin.txt': 'abcdefgh',
  inc: false,
  'inc/moves.h': 'abcdef',
};
const NEW = {
  'grows.c': '1234567',
  'shrinks.c': '123',
  'twin.txt': '123',
  new: false,
  'new/api': false,
  'new/api/moves.h': '1',
};

function prepared() {
  const root = folderWith({ 'grows.c': 'abc', 'shrinks.c': 'abcdefgh', 'inc/moves.h': 'abcdef' });
  files.linkSync(`${root}/shrinks.c`, `${root}/twin.txt`);
  const edit = editOf(root, { 'grows.c': '1234567', 'shrinks.c': '123', 'inc/moves.h': '1' }, [
    'inc',
    'new/api',
  ]);
  const inodes = () =>
    ['grows.c', 'shrinks.c', 'twin.txt']
      .map((name) => files.statSync(`${root}/${name}`))
      .map(({ ino, nlink }) => [ino, nlink]);
  return { root, edit, inodes };
}

function expectWhole(root) {
  const now = snapshot(root);
  for (const name of ['grows.c', 'shrinks.c', 'twin.txt'])
    expect([OLD[name], NEW[name]]).toContain(now[name]);
  expect(['abcdef', '1']).toContain(now['inc/moves.h'] ?? now['new/api/moves.h']);
}

describe('a writer that is killed at each of its steps', () => {
  test.each([
    ['new', NEW],
    ['old', OLD],
  ])('leaves whole files, and can be brought to the %s tree', (side, expected) => {
    let halfDone = 0;
    for (let step = 0; ; step++) {
      const { root, edit, inodes } = prepared();
      const before = inodes();
      if (!isKilledAt(step, (disk) => applyWhole(edit, disk))) break;
      expectWhole(root);
      const journal = journalAbove(root);
      const touched = journal ? recover(journal, side) : [];
      if (touched.length > 0) halfDone++;
      expect(touched.length > 0 ? [expected] : [OLD, NEW]).toContainEqual(snapshot(root));
      expect(inodes()).toEqual(before);
    }
    expect(halfDone).toBeGreaterThan(40);
  });

  test('can be killed again at each step of its undoing', () => {
    for (let step = 0; ; step++) {
      const { root, edit } = prepared();
      const stopsAtTheEnd = failing((_, name, [path]) => name === 'rmSync' && path.endsWith('.json'));
      expect(() => applyWhole(edit, stopsAtTheEnd)).toThrow();
      if (!isKilledAt(step, (disk) => recover(journalAbove(root), 'old', disk)))
        return expect(step).toBeGreaterThan(40);
      expectWhole(root);
      recover(journalAbove(root), 'old');
      expect(snapshot(root)).toEqual(OLD);
    }
  });

  test('leaves whole files on a disk with no hard links too', () => {
    const linkSync = () => {
      throw new Error('not supported');
    };
    for (let step = 0; ; step++) {
      const root = folderWith({ 'a.c': 'abcdefgh' });
      const isKilled = isKilledAt(step, (disk) => applyWhole(editOf(root, { 'a.c': '123' }), disk), {
        linkSync,
      });
      expect(isKilled ? ['abcdefgh', '123'] : ['123']).toContain(read(`${root}/a.c`));
      if (!isKilled) break;
    }
  });
});

test('whichever call fails, the edit is made whole or not at all', () => {
  let refusals = 0;
  for (let step = 0; ; step++) {
    const { root, edit } = prepared();
    const disk = failing((call, name) => call === step && name !== 'rmSync');
    try {
      applyWhole(edit, disk);
      expect(snapshot(root)).toEqual(NEW);
      if (step > 100) break;
    } catch (error) {
      expect(error.message).toMatch(/^(\w:)?\/.*: the disk is full\. Nothing was changed$/);
      expect(snapshot(root)).toEqual(OLD);
      refusals++;
    }
  }
  expect(refusals).toBeGreaterThan(20);
});

/** Stopped after its files are written, and before it moves anything. */
function stopped(root = folderWith({ 'a.c': 'abc' })) {
  let isGone = false;
  const disk = failing((_, name, [, to]) => (isGone ||= name === 'renameSync' && to.endsWith('/b.c')));
  expect(() => applyWhole(editOf(root, { 'a.c': 'xyz' }, ['a.c', 'b.c']), disk)).toThrow(
    /Not all could be taken back .* recover --undo$/,
  );
  return root;
}

test('when a write cannot be taken back, it can be later', () => {
  const root = stopped();
  expect(recover(journalAbove(root), 'old')).toEqual([`${root}/a.c`]);
  expect(snapshot(root)).toEqual({ 'a.c': 'abc' });
});

test.each(['old', 'new'])('what was typed since the kill is not overwritten by the %s text', (side) => {
  const root = stopped();
  writeFiles(root, { 'a.c': 'mine' });
  expect(() => recover(journalAbove(root), side)).toThrow('a.c has changed since the edit was stopped');
  expect(read(`${root}/a.c`)).toBe('mine');
});

test('a copy of the tree is recovered by itself', () => {
  const [root, copy] = [stopped(), folderWith({})];
  files.cpSync(root, copy, { recursive: true });
  recover(journalAbove(copy), 'new');
  expect([snapshot(copy), read(`${root}/a.c`)]).toEqual([{ 'b.c': 'xyz' }, 'xyz']);
});

test.each(['../b.c', '.git/hooks/pre-commit'])(
  'a journal that came with the sources cannot write %s',
  (to) => {
    const plan = { version: 1, inode: '0 0', files: [], newFolders: [], move: { from: 'a.c', to } };
    const root = `${folderWith({ 'p/a.c': '', 'p/.include-map-edit/include-map-edit.json': JSON.stringify(plan) })}/p`;
    expect(() => recover(journalAbove(root), 'new')).toThrow('it was not written here');
  },
);

test('a file that is not as it was planned on stops the whole edit', () => {
  const root = folderWith({ 'a.c': 'a', 'b.c': 'b' });
  const edit = editOf(root, { 'a.c': 'x', 'b.c': 'y' });
  writeFiles(root, { 'b.c': 'B' });
  expect(() => applyWhole(edit)).toThrow('b.c: it has changed since it was read. Nothing was changed');
  expect(snapshot(root)).toEqual({ 'a.c': 'a', 'b.c': 'B' });
});

test('letter case changes on a disk that passes over such a rename', () => {
  const root = folderWith({ 'inc/a.h': 'a' });
  const renameSync = (from, to) => from.toLowerCase() === to.toLowerCase() || files.renameSync(from, to);
  applyWhole(editOf(root, {}, ['inc', 'Inc']), { ...files, renameSync });
  expect(files.readdirSync(root)).toEqual(['Inc']);
});

test('hard links take one edit', () => {
  const root = folderWith({ 'a.c': 'abc' });
  files.linkSync(`${root}/a.c`, `${root}/twin.c`);
  expect(() => applyWhole(editOf(root, { 'a.c': 'x', 'twin.c': 'y' }))).toThrow('hard link');
  applyWhole(editOf(root, { 'a.c': 'x', 'twin.c': 'x' }));
  expect(files.statSync(`${root}/twin.c`)).toMatchObject({ nlink: 2, size: 1 });
});

posixTest('a file keeps its mode, its owner, and a hard link outside the tree', () => {
  const outer = folderWith({ 'p/a.c': 'abc' });
  const uid = process.getuid() || 65534;
  files.chownSync(`${outer}/p/a.c`, uid, -1);
  files.chmodSync(`${outer}/p/a.c`, 0o751);
  files.linkSync(`${outer}/p/a.c`, `${outer}/twin.c`);
  applyWhole(editOf(`${outer}/p`, { 'a.c': 'x' }));
  expect(files.statSync(`${outer}/p/a.c`)).toMatchObject({ mode: 0o100751, uid, nlink: 2 });
  expect(read(`${outer}/twin.c`)).toBe('x');
});
