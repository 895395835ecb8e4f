import { expect, onTestFinished, test, vi } from 'vitest';
import { searchUnused } from '../../server/src/lsp/rows/unused-search';
import { project } from '../support/fixture';

test('those who ask during a search share it, and it answers for the map as it is at its end', async () => {
  const opened = await project({ 'notes/0.txt': '', 'a.h': '', 'b.h': '', 'm.c': '#include "a.h"' });
  // By this clock each slice is over after one step.
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
  onTestFinished(() => vi.restoreAllMocks());
  const first = searchUnused(opened.workspace);
  opened.workspace.setDocument(opened.path('m.c'), '#include "b.h"', true);
  opened.workspace.flushDocuments();
  const answers = await Promise.all([first, searchUnused(opened.workspace)]);
  expect(answers.map((listed) => listed.map(({ file }) => file.name))).toEqual([['a.h'], ['a.h']]);
  expect(opened.disk.reads.filter((path) => path.endsWith('/notes/0.txt'))).toHaveLength(1);
});
