import { expect, test } from 'vitest';
import { workspaceContext } from '../../server/src/core/context/context';
import { formatGraph } from '../../server/src/core/features/export/formats';
import { neighbourhood } from '../../server/src/core/features/export/neighbourhood';
import { finish } from '../../server/src/core/task';
import { project } from '../support/fixture';

async function picture(fixture, centre, options) {
  const { map, file } = await project(fixture);
  return finish(
    neighbourhood(workspaceContext(map, options?.scope), file(centre), {
      direction: 'both',
      depth: 1,
      hideSystem: true,
      groupByFolder: false,
      scope: 'all',
      unfolded: [],
      ...options,
    }),
  );
}

const labels = ({ nodes }) => nodes.map(({ label }) => label);
const CHAIN =
  '//- /usr/include/stdio.h off.h\n//- b.h\n#pragma once\n#include "a.h"\n//- a.h\n#pragma once\n#include "b.h"\n#include <stdio.h>\n#if OFF\n#include "off.h"\n#endif\n//- m.c :\n#include "b.h"';

test.each([
  [{}, ['a.h', 'b.h', 'off.h']],
  [{ direction: 'includers', depth: 2 }, ['a.h', 'b.h', 'm.c']],
  [{ depth: 2 }, ['a.h', 'b.h', 'off.h', 'm.c']],
  [{ direction: 'includes', hideSystem: false, scope: 'build' }, ['a.h', 'stdio.h', 'b.h']],
])('with %j', async (options, expected) =>
  expect(labels(await picture(CHAIN, 'a.h', options))).toEqual(expected),
);

test('cycles and inactive includes are told apart', async () => {
  expect(formatGraph(await picture(CHAIN, 'a.h'), 'mermaid')).toContain(
    'n0 ==> n1\n  n0 -.-> n2\n  n1 ==> n0',
  );
});

test('a popular header folds into folders, which unfold', async () => {
  const names = ['fs', 'net/a', 'net/b'].flatMap((folder) =>
    Array.from({ length: 15 }, (_, index) => `${folder}/${index}.c`),
  );
  const fixture = `//- all.h\n//- ${names.join(' ')}\n#include "all.h"`;
  const folded = await picture(fixture, 'all.h');
  expect(labels(folded)).toEqual(['all.h', 'fs/ (15 files)', 'net/ (30 files)']);
  expect(labels(await picture(fixture, 'all.h', { unfolded: [folded.nodes[2].key] }))).toEqual([
    'all.h',
    'fs/ (15 files)',
    'net/a/ (15 files)',
    'net/b/ (15 files)',
  ]);
});

test('a folder of many files shows them as soon as it is opened, and can be folded again', async () => {
  const names = ['fs', 'net'].flatMap((folder) =>
    Array.from({ length: 40 }, (_, index) => `${folder}/${index}.c`),
  );
  const fixture = `//- all.h\n//- ${names.join(' ')}\n#include "all.h"`;
  const { key } = (await picture(fixture, 'all.h')).nodes[1];
  const opened = await picture(fixture, 'all.h', { unfolded: [key] });
  expect([opened.nodes.length, opened.openFolds]).toEqual([42, [{ key, label: 'fs/', first: 1, end: 41 }]]);
});

test('names stay text in DOT and Mermaid', async () => {
  const graph = await picture({ '"];<b>`#\\\n.c': '#include "a.h"', 'a.h': '' }, 'a.h');
  expect(formatGraph(graph, 'dot')).toContain('n1 [label="\\"];<b>`#\\\\\\\\n.c"];');
  expect(formatGraph(graph, 'mermaid')).toContain('n1["#34;#93;#59;#60;b#62;#96;#35;#92;#92;n.c"]');
});
