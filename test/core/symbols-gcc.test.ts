import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { safeIndirects } from '../../server/src/core/features/indirect/indirect';
import { reportsOn } from '../../server/src/core/features/self-contained/self-contained';
import { planTrim } from '../../server/src/core/features/trim/trim';
import { survey } from '../../server/src/core/features/unneeded/unneeded';
import { NO_RULES } from '../../server/src/core/problems/rules';
import { finish } from '../../server/src/core/task';
import { project } from '../support/fixture';
import { folderWith, writeFiles } from '../support/on-disk';
import { filesOf, programs, SETTINGS } from '../support/programs';
import { runs } from '../support/random';
import { edited } from '../support/verdicts';

/** Undefined if it does not compile cleanly. */
function objectCode(root, source, flags) {
  const { status, stdout } = spawnSync('gcc', ['-Werror', '-S', '-o', '-', ...flags, source], {
    cwd: root,
    encoding: 'utf8',
  });
  return status === 0 ? stdout.replace(/\.LF[BE]\d+/g, '') : undefined;
}

const inAnyOrder = (code) =>
  code
    ?.replace(/\.L\d+/g, '')
    .split('\n')
    .sort()
    .join('\n');
const told = (files) => Object.entries(files).flat().join('\n');

test.each([
  [
    'without the unneeded lines',
    (map) => finish(survey(map, map.files(), { together: true })).unneeded,
    [],
    100,
  ],
  ['with the indirect lines', (map) => finish(safeIndirects(map, map.files())), ['-O1'], 10],
  [
    'after trimming',
    (map) =>
      finish(planTrim(map, NO_RULES, { headers: new Set(map.files().filter((file) => !map.isSource(file))) }))
        .steps,
    ['-O1'],
    30,
  ],
])('%s, gcc gives the same code under every setting', async (_, changesOf, optimization, fewest) => {
  const root = folderWith({});
  const compile = (source, flags) =>
    (optimization.length > 0 ? inAnyOrder : (code) => code)(
      objectCode(root, source, [...flags, ...optimization]),
    );
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const files = filesOf(program);
      const { map } = await project(files);
      const changed = edited(files, changesOf(map));
      if (Object.keys(changed).length === 0) return;
      const builds = ['s0.c', 's1.c'].flatMap((source) => SETTINGS.map((flags) => [source, flags]));
      writeFiles(root, files);
      const before = builds.map((build) => compile(...build));
      writeFiles(root, changed);
      for (const [index, build] of builds.entries()) {
        if (before[index] === undefined) continue;
        expect(
          compile(...build) === before[index],
          `${build.join(' ')}\n${told(files)}\nbecomes\n${told(changed)}`,
        ).toBe(true);
        compared++;
      }
    }),
    { ...runs(40), endOnFailure: true },
  );
  expect(compared).toBeGreaterThan(fewest);
});

test('a header that is said to lack a name does not compile alone', async () => {
  const root = folderWith({});
  let reported = 0;
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const files = filesOf(program);
      const { map } = await project(files);
      writeFiles(root, { ...files, 'empty.c': '' });
      for (const { file, needs } of finish(reportsOn(map, map.files(), NO_RULES))) {
        if (needs.every(({ isTested }) => isTested)) continue;
        expect(
          objectCode(root, 'empty.c', ['-include', file.name]),
          `${file.name}\n${told(files)}`,
        ).toBeUndefined();
        reported++;
      }
    }),
    { ...runs(400), endOnFailure: true },
  );
  expect(reported).toBeGreaterThan(3);
});
