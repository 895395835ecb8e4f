import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lex } from '../../server/src/core/scan/lexer';
import { writtenIncludes } from '../../server/src/core/scan/scan';
import { asDirective } from '../../server/src/core/scan/condition';
import { scanBytes } from '../../server/src/core/scan/scanner';
import { plainScan } from '../support/plain-scanner';
import { runs } from '../support/random';

const scan = (text) => writtenIncludes(scanBytes(Buffer.from(text)));
const conditions = (text) =>
  scan(text.replaceAll('@', '#include <a.h>').replaceAll('; ', '\n')).map(({ condition, dead }) =>
    dead ? 'dead' : asDirective(condition),
  );

test.each([
  [
    '#include_next <a.h>\n#import "b.h"\n#embed "c.bin" limit(4)',
    ['include_next <a.h>', 'import "b.h"', 'embed "c.bin"'],
  ],
  ['%:include <a.h>\n%\\\n: include <b.h>', ['include <a.h>', 'include <b.h>']],
  ['#/* a\nb */include <a.h>', ['include <a.h>']],
  ['#include PATH(chip) // which', ['include PATH(chip)']],
  ['#include "dir\\name.h"', ['include "dir\\name.h"']],
  ["int n = 1'000; /*\n#include <a.h>\n*/", []],
  ['int n; /*\n*/ #include <a.h>', []],
  ['#include "half\n#include <>\n#include\n#includes <a.h>', []],
])('finds the directives of %j', (text, expected) => {
  expect(scan(text).map(({ keyword, spelling }) => `${keyword} ${spelling}`)).toEqual(expected);
});

describe('conditions', () => {
  test.each([
    ['#ifdef A; @; #else; @; #endif; @', ['#ifdef A', '#ifndef A', undefined]],
    [
      '#if A > 1; @; #elif B || C; @; #else; @; #endif',
      ['#if A > 1', '#if !(A > 1) && (B || C)', '#if !(A > 1) && !(B || C)'],
    ],
    [
      '#ifdef A; #ifndef B /* why */; @; #elifdef C; @',
      ['#if defined(A) && !defined(B)', '#if defined(A) && defined(B) && defined(C)'],
    ],
    ['#if 1; @; #else; @; #endif', [undefined, 'dead']],
    ['#if 0; #ifdef A; #else; @; #endif; #elif (0); @; #else; @; #endif', ['dead', 'dead', undefined]],
    ['#if 0 && (A || B); @; #endif; #if 0 && A || B; @; #endif', ['dead', '#if 0 && A || B']],
    ['#endif; #else; @', [undefined]],
  ])('%s', (text, expected) => expect(conditions(text)).toEqual(expected));

  test.each([
    ['#ifndef A_H; #define A_H; @; #endif', undefined],
    ['#pragma once; #if !defined(ODD); #define ODD 1; @; #endif', undefined],
    ['#ifndef SIZE; #define SIZE 8; @; #endif; int table[SIZE];', '#ifndef SIZE'],
    ['#ifndef A_H; @; #endif', '#ifndef A_H'],
  ])('only a guard is hidden: %s', (text, expected) => expect(conditions(text)).toEqual([expected]));

  test('so is a guard with an include above it', () =>
    expect(conditions('@; #ifndef A_H; #define A_H; @; #ifdef B; @; #endif; #endif')).toEqual([
      undefined,
      undefined,
      '#ifdef B',
    ]));
});

test.each([
  ['UTF-8', Buffer.from('\r\n/* é😀 */ #include "ü.h"'), 19],
  ['UTF-16', Buffer.from('\ufeff\r\n/* é😀 */ #include "ü.h"', 'utf16le'), 19],
  ['Latin-1', Buffer.from('\r/* éé */ #include "ü.h"', 'latin1'), 18],
])('columns are those of the editor in %s', (_, bytes, startColumn) => {
  expect(scan(bytes)).toMatchObject([
    { spelling: '"ü.h"', line: 1, startColumn, endColumn: startColumn + 5 },
  ]);
});

test('a name that is spliced spans its lines', () => {
  expect(scan('#include \\\n <a\\\n.h>')).toMatchObject([
    { spelling: '<a.h>', line: 0, startLine: 1, startColumn: 1, endLine: 2, endColumn: 3 },
  ]);
});

test('the fast scanner agrees with a plain one', () => {
  const piece = fc.constantFrom(
    ...[
      '\n#include <a.h>',
      '\n#include "b.h"',
      '\n',
      '\r',
      '\r\n',
      '#',
      '%:',
      '%',
      ':',
      'include',
      'inc',
      'lude',
      'i',
      'mport',
      'embed',
      '_next',
    ],
    ...[
      ' ',
      '\t',
      '\\\n',
      '\\ \r\n',
      '\\',
      '/*',
      '*/',
      '/',
      '*',
      '//',
      '"',
      "'",
      '<',
      '>',
      ' R"x(',
      ')x"',
      " 1'0 ",
      'a',
      '\n#if A\n',
    ],
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), (pieces) => {
      const bytes = Buffer.from(pieces.join(''));
      const fast = scan(bytes).map(({ keyword, line, spelling }) => ({
        keyword,
        line,
        spelling: /^["<]/.test(spelling) ? spelling : 'computed',
      }));
      expect(fast).toEqual(plainScan(bytes));
    }),
    runs(5000),
  );
});

test('any bytes give spans in order, and no error', () => {
  const chunk = fc.oneof(
    fc.uint8Array({ maxLength: 6 }),
    fc
      .constantFrom('\n#include ', '\n#if ', '\n#else', '\n#endif', '"', '<', '>', 'R"(', '\xff\xfe')
      .map((text) => Buffer.from(text, 'latin1')),
  );
  fc.assert(
    fc.property(fc.array(chunk, { maxLength: 40 }), (chunks) => {
      const lines = scan(Buffer.concat(chunks)).flatMap(({ line, startLine, endLine }) => [
        line,
        startLine,
        endLine,
      ]);
      expect(lines).toEqual(lines.toSorted((a, b) => a - b));
    }),
    runs(3000),
  );
});

test.each(['x', '"', "1'", '/* */', '# ', '%:', '\\ ', 'R"x( '])(
  'a line of 5 MB of %j is read to its end',
  (filler) => {
    const closer = filler.startsWith('R') ? ')x"' : '';
    expect(scan(`${filler.repeat(5e6 / filler.length)};${closer}\n#include <last.h>`)).toMatchObject([
      { spelling: '<last.h>', line: 1 },
    ]);
  },
);

test('the search for a word agrees with that of a string', () => {
  const text = (maxLength) =>
    fc.string({ unit: fc.constantFrom('a', 'b'), minLength: 1, maxLength, size: 'max' });
  fc.assert(
    fc.property(text(70), text(7), (source, word) => {
      expect(lex(Buffer.from(source)).holds(word)).toBe(source.includes(word));
    }),
    runs(500),
  );
});
