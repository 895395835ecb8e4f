import { expect, test } from 'vitest';
import { describeLoggedBuild, readBuildLog } from '../../server/src/config/builds/build-log';
import { MemoryFileSystem } from '../support/memory-file-system';

function read(text) {
  const disk = new MemoryFileSystem('linux');
  disk.write('/work/one/only.c', '');
  const { entries, unread } = readBuildLog(text, '/work', disk);
  return [
    ...entries.map((entry) => `${entry.directory}: ${entry.command ?? entry.arguments.join(' ')}`),
    ...unread,
  ];
}

test.each([
  ['export CPATH=inc; gcc -c a.c', ['/work: env CPATH=inc gcc -c a.c']],
  ['gcc -c a.c\r\ngcc -o app a.o\r\n  CC b.c\r\ngcc -MM a.c\r\ngcc -c a.c', ['/work: gcc -c a.c']],
  [
    "make[1]: Entering directory '/work/sub'\ncc -c a.c\nmake[1]: Leaving directory '/work/sub'\ncc -c b.c",
    ['/work/sub: cc -c a.c', '/work: cc -c b.c'],
  ],
  [
    "make[1]: Entering directory `/work/one'\nmake[1]: Entering directory `/work/two'\ncc -c only.c",
    ['/work/one: cc -c only.c'],
  ],
  ...[
    ['Verzeichnis „/work/sub“ wird betreten', 'Verzeichnis „/work/sub“ wird verlassen'],
    [
      'on entre dans le répertoire «\u00a0/work/sub\u00a0»',
      'on quitte le répertoire «\u00a0/work/sub\u00a0»',
    ],
    ['进入目录“/work/sub”', '离开目录“/work/sub”'],
    ['進入目錄「/work/sub」', '離開目錄「/work/sub」'],
  ].map(([entering, leaving]) => [
    `make[1]: ${entering}\nmake[1]: x "/work/one/only.c"\ncc -c a.c\nmake[1]: ${leaving}\ncc -c b.c`,
    ['/work/sub: cc -c a.c', '/work: cc -c b.c'],
  ]),
  ['(cd sub && cc -c a.c);cc -c b.c >log 2>&1', ['/work/sub: cc -c a.c', '/work: cc -c b.c']],
  ['[3/9] ccache gcc -DA="a b;" \\\n -c a.c', ['/work: ccache gcc -DA=a b; -c a.c']],
  ['gcc a.c b.c -o app', ['/work: gcc a.c -o app', '/work: gcc b.c -o app']],
  [
    "/bin/sh ./libtool --tag=CC --mode=compile gcc -MF $d.Tpo -c `test -f 'a.c' || echo '../'`a.c",
    ['/work: gcc -c ../a.c'],
  ],
  ['./libtool --mode=compile gcc -c a.c\nlibtool: compile:  gcc -DPIC -c a.c', ['/work: gcc -DPIC -c a.c']],
  ['gcc `pkg-config --cflags a` -c a.c', ['/work: gcc `pkg-config --cflags a` -c a.c']],
  ['"/my tools/gcc" $FLAGS -c a.c', ['/work: "/my tools/gcc" $FLAGS -c a.c']],
  ['/gcc-12/libtool --mode=compile gcc $FLAGS -c a.c', ['/work: gcc $FLAGS -c a.c']],
  ['cl /c /Iinc\\sub src\\a.c', ['/work: cl /c /Iinc\\sub src\\a.c']],
  ['echo\nfor f in a b; do gcc -c $f.c; done\ngcc -c $SRC', [2, 3]],
])('%j', (log, expected) => {
  expect(read(log)).toEqual(expected);
});

test('sources that are not where the log says are told of', () => {
  const disk = new MemoryFileSystem('linux');
  disk.write('/work/src/a.c', '');
  const describe = (text) => describeLoggedBuild(readBuildLog(text, '/work', disk));
  expect(describe('gcc -c src/a.c')).toBe('1 compile command, and none left out');
  expect(describe('gcc -c a.c\ngcc -c b.c')).toContain('Not there: /work/a.c and 1 other source.');
});
