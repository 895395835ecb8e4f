import * as files from 'node:fs';
import { expect, test } from 'vitest';
import { applyWhole } from '../../server/src/workspace/edits/transaction';
import { folderWith } from '../support/on-disk';

const replacing = (root, name, text) => ({ path: `${root}/${name}`, edit: () => Buffer.from(text) });

function snapshot(root) {
  return files
    .readdirSync(root, { recursive: true })
    .sort()
    .map((name) => [
      name.replaceAll('\\', '/'),
      files.statSync(`${root}/${name}`).isFile() && files.readFileSync(`${root}/${name}`, 'utf8'),
    ]);
}

/** Fails the call with this number. Writes go two bytes at a time, so that it can fall in the middle of a file. */
function failingAt(number) {
  let calls = 0;
  const real = {
    ...files,
    writeSync: (file, bytes, offset, length, position) =>
      files.writeSync(file, bytes, offset, Math.min(2, length), position),
  };
  const failing =
    (name) =>
    (...args) => {
      if (calls++ === number) throw Object.assign(new Error('failed'), { code: 'ENOSPC' });
      return real[name](...args);
    };
  const names = [
    'accessSync',
    'mkdtempSync',
    'writeFileSync',
    'openSync',
    'writeSync',
    'mkdirSync',
    'renameSync',
    'truncateSync',
  ];
  return { ...real, ...Object.fromEntries(names.map((name) => [name, failing(name)])) };
}

test('whichever call fails, the tree is as it was', () => {
  const root = folderWith({ 'grows.c': 'abc', 'shrinks.c': 'abcdefgh', 'inc/moves.h': 'abcdef' });
  const edits = [
    replacing(root, 'grows.c', '1234567'),
    replacing(root, 'shrinks.c', '123'),
    replacing(root, 'inc/moves.h', '1'),
  ];
  const before = snapshot(root);
  let failures = 0;
  for (; ; failures++) {
    try {
      applyWhole(edits, { from: `${root}/inc`, to: `${root}/new/deep/api` }, failingAt(failures));
      break;
    } catch (error) {
      expect(error.message).toMatch(/^(\w:)?[\\/].*: the disk is full\. Nothing was changed$/);
      expect(snapshot(root)).toEqual(before);
    }
  }
  expect(failures).toBeGreaterThan(20);
  expect(snapshot(root).filter(([, text]) => text)).toEqual([
    ['grows.c', '1234567'],
    ['new/deep/api/moves.h', '1'],
    ['shrinks.c', '123'],
  ]);
});

test('when a write cannot be taken back, the original is kept and named', () => {
  const root = folderWith({ 'a.c': 'abc' });
  let opens = 0;
  const fail = () => {
    throw new Error('the disk has gone');
  };
  const broken = {
    ...files,
    renameSync: fail,
    openSync: (...args) => (opens++ ? fail() : files.openSync(...args)),
  };
  let copies;
  try {
    applyWhole([replacing(root, 'a.c', 'xyz')], { from: `${root}/a.c`, to: `${root}/b.c` }, broken);
  } catch ({ message }) {
    [, copies] = /Not all could be taken back .* are in (.*)$/.exec(message);
  }
  expect(snapshot(copies)).toEqual([
    ['0-a.c', 'abc'],
    ['paths.txt', `0-a.c\t${root}/a.c\n`],
  ]);
  files.rmSync(copies, { recursive: true });
});

test('letter case changes on a disk that passes over such a rename', () => {
  const root = folderWith({ 'inc/a.h': 'a' });
  const renameSync = (from, to) => from.toLowerCase() === to.toLowerCase() || files.renameSync(from, to);
  applyWhole([], { from: `${root}/inc`, to: `${root}/Inc` }, { ...files, renameSync });
  expect(files.readdirSync(root)).toEqual(['Inc']);
});

test('a file keeps its mode and its hard links', () => {
  const root = folderWith({ 'a.c': 'abc' });
  files.chmodSync(`${root}/a.c`, 0o751);
  files.linkSync(`${root}/a.c`, `${root}/twin.c`);
  const mode = process.platform === 'win32' ? files.statSync(`${root}/a.c`).mode : 0o100751;
  expect(() => applyWhole([replacing(root, 'a.c', 'x'), replacing(root, 'twin.c', 'y')])).toThrow(
    'hard link',
  );
  applyWhole([replacing(root, 'a.c', 'x'), replacing(root, 'twin.c', 'x')]);
  expect(files.statSync(`${root}/twin.c`)).toMatchObject({ mode, nlink: 2, size: 1 });
});
