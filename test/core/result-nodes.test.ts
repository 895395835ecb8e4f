import { expect, test } from 'vitest';
import { rowsMatching } from '../../client/src/commands/matching';
import { asText, leavesOf, nest } from '../../client/src/views/result-nodes';

test('rows go under their heading, and a long run into pages, with none lost', () => {
  const rows = Array.from({ length: 1200 }, (_, index) => ({ label: `${index}.c`, icon: 'file' }));
  const nodes = nest('question', [rows[0], { label: 'Likely', icon: 'heading' }, ...rows.slice(1)]);
  expect(nodes.map(({ label, description }) => [label, description])).toEqual([
    ['0.c', undefined],
    ['Likely', '1,199'],
  ]);
  expect(nodes[1].members.slice(-2).map(({ label }) => label)).toEqual(['501 to 1,000', '1,001 to 1,199']);
  expect(leavesOf(nodes).map(({ label }) => label)).toEqual(rows.map(({ label }) => label));
});

test('a row keeps its id when rows come before it or its line moves, and has another under another question', () => {
  const row = (name, line) => ({
    label: name,
    uri: `file:///${name}`,
    description: `line ${line}`,
    icon: 'file',
  });
  const idOfLast = (question, ...rows) => nest(question, rows).at(-1).id;
  const id = idOfLast('q', row('a.c', 1));
  expect(idOfLast('q', row('b.c', 1), row('a.c', 7))).toBe(id);
  expect([idOfLast('other', row('a.c', 1)), idOfLast('q', row('a.c', 1), row('a.c', 7))]).not.toContain(id);
});

test('the copy has the counts', () => {
  const rows = [
    { label: 'Likely', icon: 'heading' },
    { label: 'a.h', text: 'inc/a.h: 3 includers' },
    { label: 'x', description: '2 lines' },
  ];
  expect(asText('Title', nest('q', rows))).toBe('Title\n\nLikely (2):\ninc/a.h: 3 includers\nx: 2 lines\n');
});

test.each([
  ['cdc_msc/src/main.c', ['Examples', 'cdc']],
  ['cdc_msc\\src', ['Examples', 'cdc']],
  ['gpio_exti C071RB', ['Boards', 'gpio']],
  ['main.c nowhere', []],
])('a picker finds %j by its words in any order', (typed, labels) => {
  const rows = [
    { label: 'Examples', icon: 'heading' },
    { label: 'cdc', text: 'examples/cdc_msc/src/main.c' },
    { label: 'Boards', icon: 'heading' },
    { label: 'gpio', text: 'NUCLEO-C071RB/GPIO/GPIO_EXTI/main.c' },
  ];
  expect(rowsMatching(rows, typed).map(({ label }) => label)).toEqual(labels);
});
