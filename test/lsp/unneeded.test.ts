import { expect, test } from 'vitest';
import { serve, texts } from '../support/served';

const TREE = `
  //- a.h
  #pragma once
  int a(void);
  //- b.h c.h
  #pragma once
  int spare(void);
  //- top.h
  #pragma once
  #include "a.h"
  int top(void), bottom(void);
  //- m.c :
  #include "b.h"
  #include "top.h"
  #include "c.h"
  int f(void) { return top() + a() + bottom() + top(); }`;

const uses = (client, name, line) =>
  client.request('includeMap/uses', {
    textDocument: { uri: client.uri(name) },
    position: { line, character: 10 },
  });
const actions = (client, name, line, diagnostics = []) => {
  const position = { line, character: 0 };
  return client.about('codeAction', name, {
    range: { start: position, end: position },
    context: { diagnostics },
  });
};

test('a hover links each name to its first use, or says why the line stays', async () => {
  const client = await serve(TREE);
  const uri = client.uri('m.c');
  expect(await uses(client, 'm.c', 1)).toBe(
    `Used for [\`top\`](${uri}#L4,22) and [\`bottom\`](${uri}#L4,36)`,
  );
  expect(await uses(client, 'm.c', 0)).toMatch(/^Not needed/);
  expect(await uses(client, 'top.h', 1)).toMatch(
    /^Not used here, but \[`m\.c`\].* relies on it\. A quick fix/,
  );
});

test('unneeded lines are faded, with a fix for the line and one for the file, until they are used', async () => {
  const client = await serve(TREE);
  const published = client.next('textDocument/publishDiagnostics');
  await client.open('m.c');
  const { diagnostics } = await published;
  expect(
    diagnostics.map(({ range, code, severity, tags }) => [range.start.line, code, severity, tags]),
  ).toEqual([
    [0, 'unneeded', 4, [1]],
    [2, 'unneeded', 4, [1]],
  ]);
  const fixes = await actions(client, 'm.c', 0, diagnostics);
  expect(fixes.map(({ title, edit }) => [title, edit.changes[client.uri('m.c')].length])).toEqual([
    ['Remove the unneeded include', 1],
    ['Remove all 2 unneeded includes of this file', 2],
    ['Ignore "unneeded" on this line', 1],
  ]);
  const again = client.next('textDocument/publishDiagnostics');
  await client.change('m.c', '#include "b.h"\nint f(void) { return spare(); }\n');
  expect((await again).diagnostics).toEqual([]);
});

test('the setting turns the hints off', async () => {
  const client = await serve(`${TREE}\n#include "gone.h"\n//- n.c :\n#include "b.h"`, {
    settings: { diagnostics: { unneeded: 'off' } },
  });
  const published = client.next('textDocument/publishDiagnostics');
  await client.open('n.c');
  await client.open('m.c');
  expect((await published).uri).toBe(client.uri('m.c'));
  expect(await actions(client, 'n.c', 0, [{ code: 'unneeded' }])).toEqual([]);
});

test("one edit moves a header's line down", async () => {
  const client = await serve(TREE);
  const [{ title, edit }] = await actions(client, 'top.h', 1);
  const lines = (name) =>
    edit.changes[client.uri(name)].map(({ range, newText }) => [range.start.line, newText]);
  expect([title, lines('top.h'), lines('m.c')]).toEqual([
    'Move "a.h" into m.c',
    [[1, '']],
    [[2, '#include "a.h"\n']],
  ]);
  expect(texts(await client.list({ kind: 'relying', uri: client.uri('top.h'), line: 1 }))).toEqual([
    'm.c | ',
  ]);
});

test('every fix is offered anywhere on the line, a move beside that of a cycle', async () => {
  const client = await serve(
    TREE.replace('int a(void);', '#include "top.h" // IWYU pragma: keep\n  int a(void);'),
  );
  expect((await actions(client, 'top.h', 1)).map(({ title }) => title)).toEqual([
    'Move "a.h" into m.c',
    'Ignore "cycle" on this line',
  ]);
  expect((await actions(client, 'm.c', 0))[0].title).toBe('Remove the unneeded include');
});

test('the list has a file, a folder or the workspace', async () => {
  const client = await serve(TREE);
  const labels = async (name) =>
    (await client.list({ kind: 'unneeded', uri: name && client.uri(name) })).rows.map(({ label }) => label);
  expect(await labels('m.c')).toEqual(['"b.h"', '"c.h"']);
  expect(await labels()).toEqual([
    'Can go',
    '"b.h"',
    '"c.h"',
    'Not used there, but its includers rely on them',
    '"a.h"',
  ]);
  expect(await labels('.')).toEqual(await labels());
});

test('a name that nothing declares gets its include, and one that comes by luck a hint if that is on', async () => {
  const client = await serve(
    `${TREE}\n//- n.c :\n#include "top.h"\nint g(void) { return spare(); }\nint h(void) { return a(); }`,
    {
      settings: { diagnostics: { indirect: 'hint', unneeded: 'off' } },
    },
  );
  const published = client.next('textDocument/publishDiagnostics');
  await client.open('n.c');
  expect((await published).diagnostics.map(({ range, message }) => [range.start, message])).toEqual([
    [{ line: 2, character: 21 }, 'a comes only through top.h. Include "a.h".'],
  ]);
  const titles = async (line) => (await actions(client, 'n.c', line)).map(({ title }) => title);
  expect(await titles(1)).toEqual(['Add #include "b.h" for spare', 'Add #include "c.h" for spare']);
  expect((await titles(2))[0]).toBe('Add #include "a.h"');
});

test('the plan has a row that makes each step, and the hover says what the cut saves', async () => {
  const client = await serve(`${TREE}\n//- n.c o.c :\n#include "top.h"\nint g(void) { return top(); }`);
  const { rows } = await client.list({ kind: 'trim' });
  expect(texts({ rows })).toEqual([
    'top.h: move "a.h" into m.c | ',
    'Make this step… | A change to a.h then rebuilds 1 source, not 3.',
    'top.h | remove "a.h" · line 2',
    'm.c | add "a.h" · line 3',
  ]);
  const { changes } = await client.request('includeMap/stepEdit', ...rows[1].command.arguments);
  expect(Object.keys(changes)).toEqual([client.uri('top.h'), client.uri('m.c')]);
  expect(await uses(client, 'top.h', 1)).toMatch(/A change to `a.h` then rebuilds 1 source, not 3/);
});

test('the headers that do not compile alone have a list', async () => {
  const client = await serve(
    '//- t.h\ntypedef int t;\n//- h.h\n#pragma once\nt get(void);\n//- m.c\n#include "t.h"\n#include "h.h"',
  );
  expect(texts(await client.list({ kind: 'selfContained' }))).toEqual([
    'h.h | needs t from "t.h", which it does not include first',
  ]);
});
