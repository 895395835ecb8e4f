import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupBy } from '../../server/src/core/collections';
import { editBytes } from '../../server/src/core/edits/line-edits';
import { survey } from '../../server/src/core/features/unneeded/unneeded';
import { finish } from '../../server/src/core/task';
import { project } from '../support/fixture';
import { folderWith, writeFiles } from '../support/on-disk';
import { runs } from '../support/random';

const HEADERS = 6;
const SETTINGS = [[], ['-DA'], ['-DB'], ['-DA', '-DB']];

/** Each kind of header: its text, given an expression that it rests on, and an expression that uses it. */
const KINDS = [
  [(n, e) => `#define M${n} (${e} + ${n})`, (n) => `M${n}`],
  [(n) => `typedef char t${n}[${n + 1}];`, (n) => `sizeof(t${n})`],
  [(n) => `struct s${n} { char c; int i; };`, (n) => `sizeof(struct s${n})`],
  [(n) => `enum { E${n} = ${n} };`, (n) => `E${n}`],
  [(n) => `long f${n}(char);`, (n) => `f${n}(1)`],
  [(n, e) => `static inline int g${n}(void) { return ${e}; }`, (n) => `g${n}()`],
  [(n) => `#define P${n} 7\n#define PASTE${n}(x) P##x`, (n) => `PASTE${n}(${n})`],
  [(n) => `#ifdef SWITCH\n#define V${n} 1\n#else\n#define V${n} 2\n#endif`, (n) => `V${n}`],
  [(n) => `#ifndef LEVEL\n#define LEVEL ${n}\n#endif`, () => 'LEVEL'],
  [() => '#define SWITCH', () => '0'],
  [() => '#undef SWITCH', () => '0'],
  [() => '#pragma pack(1)', () => '0'],
  [(n) => `int object${n} = ${n};`, (n) => `object${n}`],
];

const condition = fc.constantFrom('', '', '', '', 'ifdef A', 'ifndef A', 'ifdef B', 'ifdef SWITCH');
const under = (directive, text) => (directive ? `#${directive}\n${text}\n#endif` : text);
const pick = fc.tuple(fc.nat(1000), condition);
const seldom = fc.oneof({ weight: 7, arbitrary: fc.constant(undefined) }, fc.nat(1000));
/** A file may take another header's guard, and end its includes with one whose name depends on B. */
const file = (includes) =>
  fc.record({
    kind: fc.nat(KINDS.length - 1),
    includes,
    guard: seldom,
    chosen: seldom,
    uses: fc.array(pick, { maxLength: 2 }),
  });
const programs = fc.record({
  headers: fc.array(file(fc.array(pick, { maxLength: 3 })), { minLength: HEADERS, maxLength: HEADERS }),
  sources: fc.array(file(fc.array(pick, { minLength: 2, maxLength: 5 })), { minLength: 2, maxLength: 2 }),
  isBuilt: fc.boolean(),
});

function computed(n, count) {
  const [one, other] = [n, n >> 3].map((each) => `#define CHOSEN${count} "h${each % count}.h"`);
  return `#ifdef B\n${one}\n#else\n${other}\n#endif\n#include CHOSEN${count}\n`;
}

/** A header includes and uses earlier ones, whether it sees them or not. A source uses what it may reach. */
function filesOf({ headers, sources, isBuilt }) {
  const use = (n) => KINDS[headers[n].kind][1](n);
  const targets = ({ includes }, count) => (count > 0 ? includes.map(([n]) => n % count) : []);
  const reached = (own, count) => targets(own, count).flatMap((n) => [n, ...reached(headers[n], n)]);
  const top = (own, count) =>
    targets(own, count)
      .map((n, index) => `${under(own.includes[index][1], `#include "h${n}.h"`)}\n`)
      .join('') + (own.chosen === undefined || count === 0 ? '' : computed(own.chosen, count));
  const files = headers.map((own, n) => {
    const base = n > 0 && own.uses.length > 0 ? use(own.uses[0][0] % n) : '1';
    const guard = `H${(own.guard ?? n) % HEADERS}_H`;
    return [
      `h${n}.h`,
      `#ifndef ${guard}\n#define ${guard}\n${top(own, n)}${KINDS[own.kind][0](n, base)}\n#endif\n`,
    ];
  });
  for (const [index, own] of sources.entries()) {
    const seen = reached(own, HEADERS);
    const terms = own.uses.map(([n, directive]) => under(directive, `+ ${use(seen[n % seen.length])}`));
    files.push([`s${index}.c`, `${top(own, HEADERS)}long f(void) { return 0\n${terms.join('\n')}\n; }\n`]);
  }
  const units = ['s0.c', 's1.c'].map((name) => ({ directory: '.', file: name, command: `gcc -c ${name}` }));
  return Object.fromEntries(isBuilt ? [...files, ['compile_commands.json', JSON.stringify(units)]] : files);
}

/** Undefined if it does not compile cleanly. */
function objectCode(root, source, flags) {
  const { status, stdout } = spawnSync('gcc', ['-Werror', '-S', '-o', '-', ...flags, source], {
    cwd: root,
    encoding: 'utf8',
  });
  return status === 0 ? stdout.replace(/\.LF[BE]\d+/g, '') : undefined;
}

test('without the unneeded lines, gcc gives the same code under every setting', async () => {
  const root = folderWith({});
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const files = filesOf(program);
      const { map } = await project(files);
      const { unneeded } = finish(survey(map, map.files(), { together: true }));
      if (unneeded.length === 0) return;
      const builds = ['s0.c', 's1.c'].flatMap((source) => SETTINGS.map((flags) => [source, flags]));
      writeFiles(root, files);
      const before = builds.map((build) => objectCode(root, ...build));
      for (const [name, own] of groupBy(unneeded, ({ include }) => include.file.name))
        writeFiles(root, {
          [name]: editBytes(
            Buffer.from(files[name]),
            own.map(({ include }) => ({ include, kind: 'remove' })),
          ),
        });
      const gone = unneeded.map(({ include }) => `${include.file.name}:${include.line + 1}`);
      for (const [index, build] of builds.entries()) {
        if (before[index] === undefined) continue;
        const story = `${build.join(' ')} without ${gone.join(' ')}\n${Object.entries(files).flat().join('\n')}`;
        expect(objectCode(root, ...build) === before[index], story).toBe(true);
        compared++;
      }
    }),
    { ...runs(40), endOnFailure: true },
  );
  expect(compared).toBeGreaterThan(100);
});
