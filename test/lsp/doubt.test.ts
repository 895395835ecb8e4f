import { expect, test } from 'vitest';
import { repositoryWith } from '../support/on-disk';
import { serve, texts } from '../support/served';

const APPS = `
  //- a/inc/conf.h b/inc/conf.h
  //- drv/hal.h
  #include "conf.h"
  //- a/main.c
  #include "hal.h"
  #include "conf.h"
  //- b/main.c
  #include "hal.h"`;

test('the lens counts the guesses that have a rival, on both sides', async () => {
  const client = await serve(APPS);
  expect(await client.lenses('a/inc/conf.h')).toEqual([
    'Included by 1 file (+1 possible)',
    '1 guessed: this file or 1 other',
  ]);
  expect(await client.lenses('b/inc/conf.h')).toEqual(['Included by no files (+2 possible)']);
  expect(await client.lenses('drv/hal.h')).toEqual(['Included by 2 files', 'see from a source…']);
  expect(texts(await client.list({ kind: 'rivals', uri: client.uri('a/inc/conf.h') }))).toEqual([
    'Lines guessed to mean this one | ',
    'main.c | guessed, or 1 other · a · line 2',
    'Other files of that name | ',
    'conf.h | b/inc',
  ]);
});

test('the hover links the rivals, and what a macro may name', async () => {
  const client = await serve(`${APPS}\n#define NAME <hal.h>\n#include NAME`);
  expect(await client.hover('a/main.c', 1)).toMatch(
    /`a\/inc\/conf.h`.*guessed[^]*Or 1 other:\n- \[`b\/inc\/conf.h`\]\(file:/,
  );
  expect(await client.hover('a/main.c', 0)).not.toContain('other');
  expect(await client.hover('b/main.c', 2)).toMatch(/Computed[^]*may mean:\n- \[`drv\/hal.h`\]/);
});

test('a name whose folder is nowhere shows the files that the build may put there', async () => {
  const client = await serve('//- asm/arch-mx6/regs.h\n//- m.c\n#include <asm/arch/regs.h>');
  expect(await client.hover('m.c', 0)).toMatch(
    /is taken for a system header[^]*It may mean:\n- .*regs.h[^]*If the build makes that folder/,
  );
  expect(await client.lenses('asm/arch-mx6/regs.h')).toEqual(['Included by no files (+1 possible)']);
});

test('the list of unused headers says which includers could not be seen', async () => {
  const client = await serve('//- conf.h\n//- .gitmodules\npath = hal\n//- m.c\n#include HOOKS');
  expect((await client.list({ kind: 'unused' })).message).toMatch(
    /^The submodule hal is not checked out.*Nothing here says what HOOKS in m.c names. Headers that/,
  );
  expect(texts(await client.request('includeMap/tree', { kind: 'overview' }))).toContain(
    'Unused Headers | 1 · some includers are unseen',
  );
});

test("a source's tree chooses by that source, and opens to the rivals", async () => {
  const client = await serve(APPS);
  const below = (level) => client.request('includeMap/tree', level.rows[0].children);
  const hal = await below(await client.tree('b/main.c', { direction: 'includes' }));
  expect(texts(hal)).toEqual(['conf.h | guessed, or 1 other · b/inc · line 1']);
  expect(texts(await below(hal))).toEqual(['or 1 other | ']);
  expect(texts(await below(await below(hal))).slice(2)).toEqual(['conf.h | a/inc']);
  expect(texts(await below(await client.tree('drv/hal.h', { direction: 'includes' }))).slice(3)).toEqual([
    'conf.h | a/inc',
    'conf.h | b/inc',
  ]);
});

test('the lists keep what is likely apart from what is possible', async () => {
  const client = await serve(APPS);
  const affected = await client.list({ kind: 'affected', uri: client.uri('b/inc/conf.h') });
  expect([affected.title, ...texts(affected)]).toEqual([
    'Up to 2 sources affected by conf.h',
    'Likely | ',
    'main.c | b',
    'Only if a guess is wrong | ',
    'main.c | a',
  ]);
  expect((await client.list({ kind: 'unused' })).rows).toEqual([]);
  expect((await client.list({ kind: 'doubtful' })).rows).toMatchObject([
    { uri: client.uri('b/inc/conf.h'), location: { uri: client.uri('drv/hal.h') } },
  ]);
});

test('git failing in one of several folders is said', async () => {
  const client = await serve('//- m.c', { alsoOpen: [repositoryWith('//- n.c')] });
  expect((await client.list({ kind: 'affected' })).message).toMatch(
    /changes are left out: .*not a git repository/,
  );
});

test('many possible includers do not bury the likely ones', async () => {
  const apps = [...'abcdefg'].map((app) => `//- ${app}/inc/conf.h\n//- ${app}/main.c\n#include "conf.h"\n`);
  const client = await serve(apps.join(''));
  const top = await client.tree('a/inc/conf.h');
  expect(texts(top)).toEqual(['main.c | guessed, or 6 others · a · line 1', 'Possible includers | 6']);
  expect((await client.request('includeMap/tree', top.rows[1].children)).rows.length).toBe(6);
});
