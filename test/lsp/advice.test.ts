import { expect, onTestFinished, test } from 'vitest';
import { adviceFor } from '../../server/src/lsp/advice';
import { describeUnitsLeft } from '../../server/src/lsp/phrases';
import { Project } from '../support/fixture';

test('while the build is being read, a guess is not met with the advice to get one', async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const host = (base) => ({
    startBuilder() {
      const builder = base.startBuilder();
      return { ...builder, step: () => held.then(builder.step) };
    },
  });
  const { workspace, map, file } = new Project('//- A/x.h B/x.h\n//- m.c : -IB\n#include "x.h"', { host });
  onTestFinished(() => workspace.dispose());
  const advice = () => adviceFor(workspace, map.includesOf(file('m.c'))[0]);

  await workspace.whenIndexed();
  expect(advice()).toEqual({ text: 'The build is still being read, and may settle it.' });
  release();
  await workspace.whenReady();
  expect(advice()).toBeUndefined();
});

test('progress counts the units only while some are left', () => {
  expect([1200, 0].map(describeUnitsLeft)).toEqual(['1,200 sources to go', 'reading the build']);
});
