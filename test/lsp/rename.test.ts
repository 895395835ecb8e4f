import { describe, expect, test } from 'vitest';
import { serve, texts } from '../support/served';
import { writeFiles, posixTest } from '../support/on-disk';

const renaming = (client, from, to) => ({ files: [{ oldUri: client.uri(from), newUri: client.uri(to) }] });
const willRename = (client, ...names) =>
  client.request('workspace/willRenameFiles', renaming(client, ...names));
const lineOf = ({ range }) => range.start.line;

test.each([true, false])('a rename edits the includes if the setting is %s', async (updateIncludesOnMove) => {
  const client = await serve('//- a.h\n//- m.c\n#include "a.h"', { settings: { updateIncludesOnMove } });
  const edit = await willRename(client, 'a.h', 'sub/b.h');
  expect(edit?.changes[client.uri('m.c')][0].newText).toBe(updateIncludesOnMove ? '"sub/b.h"' : undefined);
});

test('a file that changed with no event is read again before it is edited', async () => {
  const client = await serve('//- a.h\n//- m.c n.c\n#include "a.h"');
  writeFiles(client.root, { 'm.c': 'static int counter;\n#include "a.h"', 'n.c': 'static int counter;' });
  const { changes } = await willRename(client, 'a.h', 'b.h');
  expect([Object.keys(changes), changes[client.uri('m.c')].map(lineOf)]).toEqual([[client.uri('m.c')], [1]]);
});

posixTest('an unsaved document is edited under the name and version that it is open with', async () => {
  const capabilities = { workspace: { workspaceEdit: { documentChanges: true } } };
  const client = await serve(
    { 'src/a.h': '', 'src/x.h': '#include "a.h"', include: { link: 'src' } },
    { capabilities },
  );
  await client.open('include/x.h', '// note\n#include "a.h"');
  const [{ textDocument, edits }, ...others] = (await willRename(client, 'src/a.h', 'src/b.h'))
    .documentChanges;
  expect([textDocument, edits.map(lineOf), others]).toEqual([
    { uri: client.uri('include/x.h'), version: 1 },
    [1],
    [],
  ]);
});

describe('what is not edited', () => {
  const FIXTURE = '//- src/inc/x.h far/x.h\n//- src/m.c\n#include "x.h"\n//- src/Makefile\nm.o: inc/x.h';

  test('is listed once the rename is done, at the new paths', async () => {
    const client = await serve(FIXTURE, { options: { showsMoveReports: true } });
    expect(await willRename(client, 'src', 'app')).toBeNull();
    const [report] = await Promise.all([
      client.next('includeMap/moveReport'),
      client.notify('workspace/didRenameFiles', renaming(client, 'src', 'app')),
    ]);
    expect(texts(report)).toEqual([
      'Probably mean it, but were left unticked | ',
      'm.c:1 | "x.h" · it is guessed to mean src/inc/x.h, but may mean far/x.h',
    ]);
    expect([report.rows[1].location.uri, client.all('window/showMessage')]).toEqual([
      client.uri('app/m.c'),
      [],
    ]);
  });

  test('is offered for confirmation if it is a guess, and not listed once it is taken', async () => {
    const capabilities = {
      workspace: { workspaceEdit: { documentChanges: true, changeAnnotationSupport: {} } },
    };
    const client = await serve(FIXTURE, { capabilities, options: { showsMoveReports: true } });
    const names = ['src/inc/x.h', 'src/inc/y.h'];
    const { documentChanges, changeAnnotations } = await willRename(client, ...names);
    expect(changeAnnotations[documentChanges[0].edits[0].annotationId].needsConfirmation).toBe(true);
    await client.open('src/m.c', '#include "y.h"');
    const [report] = await Promise.all([
      client.next('includeMap/moveReport'),
      client.notify('workspace/didRenameFiles', renaming(client, ...names)),
    ]);
    expect(report.rows.map(({ label }) => label)).toEqual(['Build files', 'Makefile:1']);
  });

  test('is one message for a client with no place for the list', async () => {
    const client = await serve(FIXTURE);
    await willRename(client, 'src/inc/x.h', 'src/inc/y.h');
    expect(client.all('window/showMessage')).toMatchObject([
      { message: expect.stringMatching(/Makefile:1: inc\/x.h is left.* 1 other\.$/) },
    ]);
  });
});
