import { expect, test } from 'vitest';
import { Memos } from '../../server/src/core/map/memos';
import { Revisions } from '../../server/src/core/revisions';

function counting() {
  const revisions = new Revisions();
  const memos = new Memos(revisions);
  let made = 0;
  return { revisions, ask: (key, ...topics) => memos.value(key, () => ++made, ...topics) };
}

test('a memo lasts until the links change, or a topic that it names', () => {
  const { revisions, ask } = counting();
  const both = () => [ask('plain'), ask('read', 'texts')];
  expect(both()).toEqual([1, 2]);
  revisions.advance('views');
  expect(both()).toEqual([1, 2]);
  revisions.advance('texts');
  expect(both()).toEqual([1, 3]);
  revisions.advance('links');
  expect(both()).toEqual([4, 5]);
});

test('a renewed memo takes the place of the stale one, and crowds out no other', () => {
  const { revisions, ask } = counting();
  ask('plain');
  for (let change = 0; change < 1000; change++) {
    revisions.advance('texts');
    ask('read', 'texts');
  }
  expect(ask('plain')).toBe(1);
});
