import { describe, expect, test } from 'vitest';
import { includeFixes } from '../../server/src/core/features/add-include/add-include';
import { safeIndirects } from '../../server/src/core/features/indirect/indirect';
import { likelyPrelude } from '../../server/src/core/features/self-contained/prelude';
import { changesFor, reportsOn } from '../../server/src/core/features/self-contained/self-contained';
import { headersOffering } from '../../server/src/core/symbols/provides';
import { finish } from '../../server/src/core/task';
import { project } from '../support/fixture';
import { edited, withGuards } from '../support/verdicts';

const SYSTEM = `
  //- /usr/include/stdint.h
  #include <bits/widths.h>
  //- /usr/include/bits/widths.h
  typedef unsigned uint32_t;
  //- /usr/include/string.h
  unsigned long strlen(const char *);`;

describe('indirect', () => {
  const NEAR =
    '//- far.h\nint far(void);\nstruct job { int id; };\n//- near.h\n#include "far.h"\nint near(void);';
  const wanted = async (fixture) => {
    const { map, file } = await project(withGuards(fixture + SYSTEM));
    return finish(safeIndirects(map, [file('m.c')])).map(
      ({ line, names }) => `${line.name.spelling} ${names.map(({ name }) => name)}`,
    );
  };

  test.each([
    [
      'a name that comes through another header',
      `${NEAR}\n//- m.c :\n#include "near.h"\nint x(void) { return far(); }`,
      ['"far.h" far'],
    ],
    [
      'a struct that is looked into',
      `${NEAR}\n//- m.c :\n#include "near.h"\nint x(struct job *j) { return j->id; }`,
      ['"far.h" job'],
    ],
    [
      'a struct that is only pointed to',
      `${NEAR}\n//- m.c :\n#include "near.h"\nint x(struct job *j) { return !j; }`,
      [],
    ],
    [
      'a standard name',
      '//- t.h\n#include <stdint.h>\n#define T 1\n//- m.c :\n#include "t.h"\nuint32_t n = T;',
      ['<stdint.h> uint32_t'],
    ],
    [
      'an umbrella',
      `${NEAR}\n//- kit.h\n#include "far.h"\n//- m.c :\n#include "kit.h"\nint x(void) { return far(); }`,
      [],
    ],
    [
      "a source's own header",
      `${NEAR}\n//- m.h\n#include "far.h"\nint x(void);\n//- m.c :\n#include "m.h"\nint x(void) { return far(); }`,
      [],
    ],
    [
      "a macro's body",
      `${NEAR}\n//- go.h\n#include "far.h"\n#define GO() far()\n//- m.c :\n#include "go.h"\nint x(void) { return GO(); }`,
      [],
    ],
    [
      'a header that only some builds read',
      `${NEAR}\n//- os.h\n#ifndef W\n#include "far.h"\n#endif\nint os;\n//- m.c :\n#include "os.h"\nint x(void) { return far(); }`,
      [],
    ],
    [
      'a forced header',
      `${NEAR}\n//- m.c : -include far.h\n#include "near.h"\nint x(void) { return far(); }`,
      [],
    ],
  ])('%s', async (_, fixture, expected) => expect(await wanted(fixture)).toEqual(expected));
});

describe('self-contained', () => {
  const reports = async (header, before, more = '') => {
    const files = withGuards(
      `//- types.h\ntypedef int u32;\nstruct job { int id; };\n#define WIDE 1\n//- h.h\n${header}\n//- m.c :\n${before}\n#include "h.h"\n${more}${SYSTEM}`,
    );
    const { map, file, workspace } = await project(files);
    const found = finish(reportsOn(map, [file('h.h')], workspace.configurations.rules));
    const said = found.flatMap(
      ({ needs, exemption }) =>
        exemption ??
        needs.map(({ name, spelling, isTested }) => `${isTested ? 'tests ' : ''}${name} ${spelling}`),
    );
    return { said, texts: edited(files, found.flatMap(changesFor)) };
  };
  const TYPES = '#include "types.h"';

  test.each([
    ['u32 get(void);', TYPES, ['u32 "types.h"']],
    ['int run(struct job *);', TYPES, ['job "types.h"']],
    ['struct job; int run(struct job *);', TYPES, []],
    ['int run(struct job *); struct job;', TYPES, ['job "types.h"']],
    ['#ifndef LEAN\nstruct job *make(void);\n#endif\nint run(struct job *);', TYPES, []],
    ['#ifdef FULL\nstruct job *make(void);\n#endif\nint run(struct job *);', TYPES, ['job "types.h"']],
    ['struct job; static inline int id(struct job *j) { return j->id; }', TYPES, ['job "types.h"']],
    ['#if WIDE\nint wide(void);\n#endif', TYPES, ['tests WIDE "types.h"']],
    ['#ifdef DEBUG\nu32 trace(void);\n#endif', TYPES, []],
    ['#define GET() ((u32)0)', TYPES, []],
    ['uint32_t get(void);', '#include <stdint.h>', ['uint32_t <stdint.h>']],
    ['// bare\nROW(red)', '#define ROW(n) int n;', ['is a template, for which m.c defines ROW']],
    ['#ifndef INSIDE\n#error Include all.h\n#endif', '#define INSIDE', ['stops direct use with #error']],
  ])('%j', async (header, before, expected) =>
    expect((await reports(header, before)).said).toEqual(expected),
  );

  test('the prelude comes first', async () => {
    expect(
      (await reports('u32 get(void);', TYPES, '//- .include-map.json\n{ "prelude": "types.h" }')).said,
    ).toEqual([]);
  });

  test("the lines go inside the guard, the system's first", async () => {
    const { texts } = await reports(
      '// bare\n#ifndef H_H\n#define H_H\n\nu32 get(uint32_t);\n#endif',
      `${TYPES}\n#include <stdint.h>`,
    );
    expect(texts['h.h']).toBe(
      '// bare\n#ifndef H_H\n#define H_H\n\n#include <stdint.h>\n#include "types.h"\n\nu32 get(uint32_t);\n#endif\n',
    );
  });

  test('a header that nearly every source starts with is suggested as the prelude', async () => {
    const preludeOf = async (others) =>
      likelyPrelude(
        (
          await project(
            `//- first.h other.h\n//- a.c b.c c.c d.c e.c\n#include "first.h"\n//- ${others}\n#include "other.h"`,
          )
        ).map,
      )?.file.name;
    expect([await preludeOf('x.c'), await preludeOf('x.c y.c z.c')]).toEqual(['first.h', undefined]);
  });
});

describe('the header for a name', () => {
  const RELAY =
    '//- include/drv/relay.h\nvoid relay_set(int);\n//- include/drv/user.h\n#define ON() relay_set(1)\n//- o.c : -Iinclude\n#include <drv/relay.h>';

  test.each([
    ['relay_set', ['<drv/relay.h>']],
    ['strlen', ['<string.h>']],
    ['nothing', []],
  ])('%s', async (name, expected) => {
    const { map, file } = await project(withGuards(`${RELAY}\n//- m.c : -Iinclude\n${SYSTEM}`));
    expect(finish(headersOffering(map, name, file('m.c'))).map(({ name }) => name.spelling)).toEqual(
      expected,
    );
  });

  test.each([
    ['with its kind', '#include <stdint.h>\n#include "a.h"\n', 1],
    ['below the settings', '#include <stdint.h>\n#include "config.h"\n#include "a.h"\n', 2],
    ['outside a condition', '#ifdef X\n#include "a.h"\n#else\n#endif\n', 4],
    ['below the opening comment and a feature macro', '/* Mine. */\n\n#define _GNU_SOURCE\n', 3],
  ])('goes %s', async (_, top, line) => {
    const { map, file } = await project(
      withGuards(`//- a.h config.h\n//- m.c :\n${top}int f(void) { return strlen(""); }${SYSTEM}`),
    );
    const [{ title, edits }] = finish(includeFixes(map, file('m.c'), ['f', 'strlen']));
    expect([title, edits[0].span.startLine]).toEqual(['Add #include <string.h> for strlen', line]);
  });

  test('is not offered for a name that is declared, or is a local', async () => {
    const { map, file } = await project(
      withGuards(`//- m.c :\n#include <string.h>\nint f(int time) { return strlen("") + time; }${SYSTEM}`),
    );
    expect(finish(includeFixes(map, file('m.c'), ['strlen', 'time']))).toEqual([]);
  });
});
