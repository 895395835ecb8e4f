import { expect, test } from 'vitest';
import { pathOf, uriOfPath } from '../../server/src/lsp/uris';
import { posixTest } from '../support/on-disk';

test.each([
  ['file:///c%3A/My%20Code/a.h', true, 'C:/My Code/a.h'],
  ['file:///c%3A/', true, 'C:/'],
  ['file://server/share/a.h', true, '//server/share/a.h'],
  ['file:///home/zo%C3%A9/a%23b.h', false, '/home/zoé/a#b.h'],
])('%s', (uri, windows, path) => expect([pathOf(uri, windows), uriOfPath(path)]).toEqual([path, uri]));

posixTest('a backslash is part of a name', () =>
  expect([uriOfPath('/a\\b.h'), pathOf('file:///a%5Cb.h', false)]).toEqual(['file:///a%5Cb.h', '/a\\b.h']),
);

test('a document that is on no disk has no path', () =>
  expect(pathOf('untitled:Untitled-1', false)).toBeUndefined());
