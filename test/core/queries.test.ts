import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { workspaceContext } from '../../server/src/core/context/context';
import { allCosts, costsIn } from '../../server/src/core/features/cost/cost';
import { cycles } from '../../server/src/core/features/cycles/cycles';
import { mostIncluded, unresolvedIncludes } from '../../server/src/core/features/lists/file-lists';
import { countIncluders, neighbours } from '../../server/src/core/features/neighbours/neighbours';
import { unusedHeaders } from '../../server/src/core/features/unused/unused';
import { explain, lineage, why } from '../../server/src/core/features/why/why';
import { finish } from '../../server/src/core/task';
import { parseFixture, Project, project } from '../support/fixture';
import { runs } from '../support/random';

const hops = (list) =>
  list.map(({ include, file }) => `${include.file.name}:${include.line + 1} ${file.name}`);

const LAYERS = `
  //- leaf.h other.h forced.h
  //- low.h
  #include "leaf.h"
  //- high.h
  #include "low.h"
  //- m.c FLAGS
  #include "high.h"
  #include "other.h"
  #ifdef SHORT
  #include "leaf.h"
  #endif
  //- n.c FLAGS
  #ifdef SHORT
  #include "low.h"
  #endif`;
const written = LAYERS.replaceAll(' FLAGS', '');
const built = LAYERS.replaceAll('FLAGS', ': -include forced.h');

describe('includers', () => {
  test('are distinct files, with dead, possible and forced ones apart', async () => {
    const { map, file } = await project(`
      //- a/x.h b/x.h
      //- twice.c
      #include "a/x.h"
      #include "a/x.h"
      //- dead.c
      #if 0
      #include "a/x.h"
      #endif
      //- maybe.c
      #include "x.h"
      //- sub/forced.c : -include a/x.h`);
    expect(countIncluders(map, file('a/x.h'))).toEqual({ files: 1, possible: 1, forced: 1 });
    expect(mostIncluded(workspaceContext(map)).map(({ file, includers }) => [file.path, includers])).toEqual([
      ['/work/a/x.h', 1],
    ]);
    expect(
      unresolvedIncludes(workspaceContext(map)).here.map(({ name, includes }) => [name, includes.length]),
    ).toEqual([['x.h', 1]]);
  });

  test('follow the scope, and a forced header is in use', async () => {
    const { map, file, labels } = await project(built);
    expect(labels(neighbours(workspaceContext(map), file('leaf.h'), 'includers', true).files)).toEqual([
      'high.h',
      'low.h',
      'm.c',
      'n.c',
    ]);
    expect(
      labels(neighbours(workspaceContext(map, 'build'), file('leaf.h'), 'includers', true).files),
    ).toEqual(['high.h', 'low.h', 'm.c']);
    expect(finish(unusedHeaders(workspaceContext(map))).files).toEqual([]);
  });
});

describe('why', () => {
  test('gives a shortest chain, and every include that must go', async () => {
    const { map, file } = await project(written);
    const { chain, gateways, basis } = finish(why(workspaceContext(map), file('m.c'), file('leaf.h')));
    expect([hops(chain), hops(gateways), basis]).toEqual([
      ['m.c:4 leaf.h'],
      ['m.c:1 high.h', 'm.c:4 leaf.h'],
      'written',
    ]);
    expect(finish(why(workspaceContext(map), file('leaf.h'), file('m.c'))).chain).toEqual([]);
    expect(hops(finish(lineage(workspaceContext(map), file('low.h'))).chain)).toEqual(['n.c:2 low.h']);
  });

  test("gives the build's chain where there is one", async () => {
    const { map, file } = await project(built);
    expect(hops(finish(explain(workspaceContext(map), file('m.c'), file('leaf.h'))).chain)).toEqual([
      'm.c:1 high.h',
      'high.h:1 low.h',
      'low.h:1 leaf.h',
    ]);
    expect(finish(explain(workspaceContext(map), file('n.c'), file('leaf.h'))).basis).toBe('written');
    expect(finish(explain(workspaceContext(map), undefined, file('forced.h'))).chain[0].include.keyword).toBe(
      'forced',
    );
  });

  test('makes no chain of the edges of two units', async () => {
    const { map, file } = await project(
      '//- x.h\n//- h.h\n#ifdef A\n#include "x.h"\n#endif\n//- a.c : -DA\n#include "h.h"\n//- b.c :\n#include "h.h"',
    );
    expect(finish(why(workspaceContext(map, 'build'), file('b.c'), file('x.h'))).chain).toEqual([]);
  });
});

test('a cycle is its group and a short closed chain', async () => {
  const { map, labels } = await project(`
    //- a.h
    #include "b.h"
    //- b.h
    #include "c.h"
    //- c.h
    #include "a.h"
    #include "b.h"
    //- self.h
    #include "self.h"
    #include "a.h"`);
  expect(
    finish(cycles(workspaceContext(map))).map(({ files, chain }) => [labels(files), hops(chain)]),
  ).toEqual([
    [
      ['a.h', 'b.h', 'c.h'],
      ['b.h:1 c.h', 'c.h:2 b.h'],
    ],
    [['self.h'], ['self.h:1 self.h']],
  ]);
});

test.each([false, true])(
  'a cost is what deleting the line saves (with a database: %s)',
  async (hasDatabase) => {
    const names = ['a.c', 'b.c', ...Array.from({ length: 9 }, (_, index) => `h${index}.h`)];
    const graphs = fc.array(fc.array(fc.constantFrom(...names.slice(2)), { maxLength: 4 }), {
      minLength: names.length,
      maxLength: names.length,
    });
    const property = fc.asyncProperty(graphs, async (targets) => {
      const fixture = names.map((name, index) => {
        const includes = targets[index].map((target) => `#include "${target}"\n`).join('');
        return `//- ${name}${hasDatabase && index < 2 ? ' :' : ''}\n#pragma once\n${includes}${'x'.repeat(index * 7)}\n`;
      });
      const files = parseFixture(fixture.join(''));
      const bytesRead = (source, without) => {
        const read = new Set([source]);
        for (const name of read)
          targets[names.indexOf(name)].forEach(
            (target, index) => `${name}:${index + 1}` !== without && read.add(target),
          );
        return [...read].reduce((sum, name) => sum + files[name].length, 0);
      };
      const expected = {};
      for (const place of names.flatMap((name, number) =>
        targets[number].map((_, index) => `${name}:${index + 1}`),
      )) {
        const savings = ['a.c', 'b.c']
          .map((source) => bytesRead(source) - bytesRead(source, place))
          .filter(Boolean);
        if (savings.length > 0) expected[place] = [savings.reduce((a, b) => a + b), savings.length];
      }
      const { map, file } = await new Project(files).ready();
      const table = (costs) =>
        Object.fromEntries(
          costs.map(({ include, addedBytes, units }) => [
            `${include.file.name}:${include.line}`,
            [addedBytes, units],
          ]),
        );
      expect(table(names.flatMap((name) => finish(costsIn(workspaceContext(map), file(name)))))).toEqual(
        expected,
      );
      expect(table(finish(allCosts(workspaceContext(map))))).toEqual(expected);
    });
    await fc.assert(property, runs(200));
  },
);
