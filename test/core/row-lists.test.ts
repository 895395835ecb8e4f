import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RowChains } from '../../server/src/core/map/row-chains';
import { RowLists } from '../../server/src/core/map/row-lists';
import { Marks } from '../../server/src/core/marks';
import { runs } from '../support/random';

test('row lists hold what a map from rows to keys would', () => {
  const keys = [0, 1, 2, 5000];
  const toggles = fc.array(fc.tuple(fc.nat(60), fc.constantFrom(...keys)), { maxLength: 400, size: 'max' });
  fc.assert(
    fc.property(toggles, (steps) => {
      const [lists, model] = [new RowLists(), new Map()];
      for (const [row, key] of steps) {
        if (model.has(row)) lists.remove(model.get(row), row);
        else lists.add(key, row, row + 100);
        if (!model.delete(row)) model.set(row, key);
      }
      for (const key of keys) {
        expect(new Set(lists.rows(key))).toEqual(
          new Set([...model.keys()].filter((row) => model.get(row) === key)),
        );
        const fileIds = new Marks();
        fileIds.expect(200);
        lists.collectFileIds(key, fileIds);
        expect([...fileIds.toList()]).toEqual(Array.from(lists.rows(key), (row) => row + 100));
      }
    }),
    runs(50),
  );
});

test('row chains hold the rows of each key, in the order of their coming', () => {
  const keys = [0, 1, 2, 5000];
  const rows = fc.oneof(fc.nat(20), fc.constantFrom(511, 512, 9000));
  const toggles = fc.array(fc.tuple(rows, fc.constantFrom(...keys)), { maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(toggles, (steps) => {
      const [chains, model] = [new RowChains(), new Map()];
      for (const [row, key] of steps) {
        if (model.has(row)) chains.remove(model.get(row), row);
        else chains.add(key, row);
        if (!model.delete(row)) model.set(row, key);
      }
      for (const key of keys) {
        const expected = [...model.keys()].filter((row) => model.get(row) === key);
        expect(chains.rows(key)).toEqual(expected);
        expect(chains.isEmpty(key)).toBe(expected.length === 0);
      }
    }),
    runs(50),
  );
});
