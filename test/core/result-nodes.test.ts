import { expect, test } from 'vitest';
import { leavesOf, nest } from '../../client/src/views/result-nodes';

test('rows go under their heading, and a long run into pages, with none lost', () => {
  const rows = Array.from({ length: 1200 }, (_, index) => ({ label: `${index}.c`, icon: 'file' }));
  const nodes = nest([rows[0], { label: 'Likely', icon: 'heading' }, ...rows.slice(1)]);
  expect(nodes.map(({ label, description }) => [label, description])).toEqual([
    ['0.c', undefined],
    ['Likely', '1,199'],
  ]);
  expect(nodes[1].members.slice(-2).map(({ label }) => label)).toEqual(['501 to 1,000', '1,001 to 1,199']);
  expect(leavesOf(nodes).map(({ label }) => label)).toEqual(rows.map(({ label }) => label));
});
