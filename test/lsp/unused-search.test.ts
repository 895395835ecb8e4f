import { expect, onTestFinished, test, vi } from 'vitest';
import { searchUnused } from '../../server/src/lsp/rows/unused-search';
import { project } from '../support/fixture';

test('the search for unused headers is shared, and stands aside while the map changes', async () => {
  const { workspace, labels } = await project('//- used.h spare.h\n//- m.c\n#include "used.h"');
  // With this clock a slice has one step.
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
  onTestFinished(() => vi.restoreAllMocks());
  const phases = ['indexing', 'building', 'indexing'];
  const events = [];
  vi.spyOn(workspace, 'phase', 'get').mockImplementation(() => {
    events.push(phases.shift() ?? 'ready');
    return events.at(-1);
  });
  const { shared } = workspace.map.memos;
  vi.spyOn(workspace.map.memos, 'shared').mockImplementation(function* (...args) {
    const task = shared.apply(workspace.map.memos, args);
    for (;;) {
      events.push('step');
      const { done, value } = task.next();
      if (done) return value;
      yield;
    }
  });

  const search = searchUnused(workspace);
  expect(searchUnused(workspace)).toBe(search);
  expect(labels((await search).map(({ file }) => file))).toEqual(['spare.h']);
  expect(events.join(' ')).toMatch(/^(step )+indexing building indexing ready step/);
});
