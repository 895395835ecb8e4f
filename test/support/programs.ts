/** Small random C projects, whose headers lean on each other in all the ways that matter. */
import fc from 'fast-check';

const HEADERS = 6;
export const SETTINGS = [[], ['-DA'], ['-DB'], ['-DA', '-DB']];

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
  [
    (n) =>
      `#define GLUE${n}(a, b, c) a##b##c\n#define REG${n}(x) GLUE${n}(R, x, _BASE)\nenum { REG${n}(${n}) = ${n} };`,
    (n) => `R${n}_BASE`,
  ],
  [(n) => `#define PACK${n} _Pragma("pack(2)")\nPACK${n}`, () => '0'],
  [(n) => `#define API${n}(name) lib${n}_##name\nlong API${n}(open)(char);`, (n) => `lib${n}_open(1)`],
  [
    (n) => `#define ENTRY${n}(name) name __attribute__((used)) = 1\nstatic const int ENTRY${n}(entry${n});`,
    () => '0',
  ],
  [(n) => `struct shared;\nstruct shared *get${n}(void);`, (n) => `get${n}()->x`],
  [(n) => `struct shared;\nint put${n}(struct shared *);`, (n) => `put${n}(0)`],
  [
    () => '#ifndef SHARED\n#define SHARED\nstruct shared { char c; int x; };\n#endif',
    () => 'sizeof(struct shared)',
  ],
  [
    (n) =>
      `#ifdef A\n#define UNIT${n} 1\n#else\n#define UNIT${n} 2\n#endif\n#define U${n}_1 3\n#define U${n}_2 4\n#define JOIN${n}(a, b) a##b\n#define AT${n}(b) JOIN${n}(U${n}_, b)`,
    (n) => `AT${n}(UNIT${n})`,
  ],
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
export const programs = fc.record({
  headers: fc.array(file(fc.array(pick, { maxLength: 3 })), { minLength: HEADERS, maxLength: HEADERS }),
  sources: fc.array(file(fc.array(pick, { minLength: 2, maxLength: 5 })), { minLength: 2, maxLength: 2 }),
  /** How many of the settings the database has. */
  builds: fc.nat(2),
});

function computed(n, count) {
  const [one, other] = [n, n >> 3].map((each) => `#define CHOSEN${count} "h${each % count}.h"`);
  return `#ifdef B\n${one}\n#else\n${other}\n#endif\n#include CHOSEN${count}\n`;
}

/** A header includes and uses earlier ones, whether it sees them or not. A source uses what it may reach. */
export function filesOf({ headers, sources, builds }) {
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
  const units = SETTINGS.slice(0, builds).flatMap((flags) =>
    ['s0.c', 's1.c'].map((name) => ({
      directory: '.',
      file: name,
      arguments: ['gcc', ...flags, '-c', name],
    })),
  );
  return Object.fromEntries(
    builds > 0 ? [...files, ['compile_commands.json', JSON.stringify(units)]] : files,
  );
}
