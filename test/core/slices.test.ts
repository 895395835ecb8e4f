import { expect, onTestFinished, test, vi } from 'vitest';
import { inSlices } from '../../server/src/workspace/scheduling/slices';

/** A task whose every step uses up a slice. */
function slowTask(events) {
  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => time);
  onTestFinished(() => clock.mockRestore());
  return (function* () {
    for (const step of ['first', 'second']) yield void ((time += 1000), events.push(step));
  })();
}

test('a request that takes several turns is answered between two slices', async () => {
  const events = [];
  const work = inSlices(slowTask(events));
  for (let turn = 0; turn < 4; turn++) await new Promise(setImmediate);
  events.push('answer');
  await work;
  expect(events).toEqual(['first', 'answer', 'second']);
});

test('a paused task goes on afterwards', async () => {
  const events = [];
  await inSlices(slowTask(events), { isPaused: () => events.length < 3 && events.push('paused') > 0 });
  expect(events).toEqual(['first', 'paused', 'paused', 'second']);
});
