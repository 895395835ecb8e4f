import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EdgePacker, EdgeUnpacker, NO_FILE } from '../../server/src/core/preprocess/edge';
import { fingerprintOf } from '../../server/src/core/preprocess/fingerprint';
import { runs } from '../support/random';

test('edges come out of their packs as they went in', () => {
  const text = fc.constantFrom('', 'a.h', '<表.h>', 'certain');
  const edge = fc.record({
    from: fc.nat(),
    to: fc.integer({ min: NO_FILE }),
    ...{ siteKey: text, execution: text, spelling: text, searchFolder: text, method: text },
    ...{ certainlyMissing: fc.boolean(), embeds: fc.boolean() },
  });
  fc.assert(
    fc.property(fc.array(fc.array(edge)), (reports) => {
      const [packer, unpacker] = [new EdgePacker(), new EdgeUnpacker()];
      expect(reports.map((edges) => [...unpacker.unpack(packer.pack(edges))])).toEqual(reports);
    }),
    runs(50),
  );
});

test('results that differ in anything have different fingerprints', () => {
  const result = { files: [1, 2], edges: [3], searchPath: 0, doubts: [], collisions: [], probes: [] };
  const changes = [
    {},
    { files: [2, 1] },
    { files: [1], edges: [2, 3] },
    { edges: [3, 0] },
    { searchPath: 1 },
    { doubts: [{ text: 'A doubt.' }] },
    { isUnbounded: true },
    { collisions: [1] },
    { probes: ['a.h'] },
    { problem: 'It is gone.' },
  ];
  const fingerprints = changes.map((change) => fingerprintOf({ ...result, ...change }));
  expect(new Set(fingerprints).size).toBe(changes.length);
  expect(fingerprintOf(structuredClone(result))).toBe(fingerprints[0]);
});
