// A unit takes the shortcuts and verdicts that earlier ones left, and must read what it would have read alone.
import { expect, test } from 'vitest';
import { numberList } from '../../server/src/core/collections';
import { MacroTable } from '../../server/src/core/preprocess/macro-table';
import { Verdicts } from '../../server/src/core/preprocess/verdicts';
import { project } from '../support/fixture';

const guarded = (guard, text) => `#ifndef ${guard}\n#define ${guard}\n${text}\n#endif\n`;

function opened({ map }, source) {
  const unit = map.build.units.find((each) => map.build.sourceOf(each).name === source);
  return Array.from(unit.files.subarray(1), (number) => map.label(map.build.files[number].file));
}

const twoUnits = (inner, more = '') =>
  project(`
    //- first.c second.c : -Ia -Ib -Ic
    #include <top.h>
    //- a/top.h
    ${guarded('TOP_H', '#include <inner.h>')}
    //- b/inner.h
    ${guarded('INNER_H', inner)}
    //- c/inner.h b/beside.h a/beside.h a/other.h
    ${more}`);

test.each([
  ['#include_next <inner.h>', 'c/inner.h'],
  ['#define NAME "beside.h"\n#include NAME', 'b/beside.h'],
  ['#if __INCLUDE_LEVEL__ == 2\n#include <other.h>\n#endif', 'a/other.h'],
])('a header that is entered again knows its place, for %j', async (inner, last) => {
  const built = await twoUnits(inner);
  for (const source of ['first.c', 'second.c'])
    expect(opened(built, source)).toEqual(['a/top.h', 'b/inner.h', last]);
});

test('an edited header is not entered as it was', async () => {
  const built = await twoUnits('');
  await built.write('b/inner.h', guarded('INNER_H', '#include <other.h>'));
  for (const source of ['first.c', 'second.c']) expect(opened(built, source)).toContain('a/other.h');
});

test('each unit has the doubts of a header that it enters', async () => {
  const { map } = await twoUnits('#define ONCE _Pragma("once")');
  expect(map.build.units.map(({ exact }) => exact)).toEqual([false, false]);
});

test('a verdict is recalled rightly or not at all, however many there have been', () => {
  const [verdicts, macros] = [new Verdicts(), new MacroTable()];
  const recall = (value) => ((macros.values[0] = value), verdicts.recall(value % 3000, macros, 1));
  for (let value = 0; value < 200_000; value++)
    verdicts.remember(value % 3000, value % 4, macros, 0, new Map([[0, value]]));
  const recalled = Array.from({ length: 200_000 }, (_, value) => recall(value));
  expect(recalled.filter((verdict, value) => verdict !== value % 4 && verdict !== 4)).toEqual([]);
  expect([recalled[0], recalled.at(-1)]).toEqual([4, 3]);
});

test.each([65_535, 65_536])('a list holds the number %i', (number) =>
  expect([...numberList([number], number + 1)]).toEqual([number]),
);
