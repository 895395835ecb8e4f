import { expect, test } from 'vitest';
import { ShownLevels } from '../../client/src/views/shown-levels';

const TOP = { kind: 'overview' };
const CYCLES = { kind: 'overview', section: 'cycles' };

/** A tree with both levels open, on a server that answers with the messages in `map`. */
async function openTree() {
  const tree = { map: { top: 'a', cycles: 'b' }, questions: 0, redraws: 0 };
  const levels = new ShownLevels(
    async ({ section = 'top' }) => (tree.questions++, { rows: [], message: tree.map[section] }),
    () => tree.redraws++,
  );
  const draw = async (queries = [TOP, CYCLES]) =>
    (await Promise.all(queries.map((query) => levels.get(query)))).map(({ message }) => message);
  await draw();
  return Object.assign(tree, { levels, draw, questions: 0 });
}

test('a change that leaves the rows alone redraws nothing', async () => {
  const tree = await openTree();
  await tree.levels.renew();
  expect(tree).toMatchObject({ questions: 2, redraws: 0 });
});

test('a change in an open level is redrawn without a wait for the server', async () => {
  const tree = await openTree();
  tree.map.cycles = 'c';
  await tree.levels.renew();
  expect(await tree.draw()).toEqual(['a', 'c']);
  expect(tree).toMatchObject({ questions: 2, redraws: 1 });
});

test('changes during a round share the next, and the last is shown', async () => {
  const tree = await openTree();
  await Promise.all(['c', 'd', 'e'].map((message) => ((tree.map.top = message), tree.levels.renew())));
  expect(await tree.draw()).toEqual(['e', 'b']);
  expect(tree).toMatchObject({ questions: 4, redraws: 1 });
});

test('rows that a redraw did not use are not kept past the next change', async () => {
  const tree = await openTree();
  tree.map.top = 'c';
  await tree.levels.renew();
  await tree.draw([TOP]);
  tree.map.cycles = 'd';
  await tree.levels.renew();
  expect(tree).toMatchObject({ questions: 3, redraws: 1 });
  expect(await tree.draw([CYCLES])).toEqual(['d']);
});

test('a round for rows that are gone redraws nothing', async () => {
  const tree = await openTree();
  tree.map.top = 'c';
  const renewal = tree.levels.renew();
  tree.map.top = 'd';
  tree.levels.forget();
  await renewal;
  expect(await tree.draw([TOP])).toEqual(['d']);
  expect(tree.redraws).toBe(1);
});
