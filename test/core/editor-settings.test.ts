import { expect, test } from 'vitest';
import { fakeCompiler, project } from '../support/fixture';

const FILES = {
  'A/x.h': '',
  'B/x.h': '',
  'yes.h': '',
  'm.c': '#include <x.h>\n#ifdef ON\n#include "yes.h"\n#endif',
};
const properties = (configuration, rest) => ({
  '.vscode/c_cpp_properties.json': JSON.stringify({
    configurations: [{ name: 'Linux', ...configuration }],
    ...rest,
  }),
});

test.each([
  [
    '${default}',
    properties({ includePath: ['${default}', 'A'] }),
    { 'C_Cpp.default.includePath': ['B'] },
    'B/x.h',
  ],
  [
    'an absent property',
    properties({ includePath: ['B'] }),
    { C_Cpp: { default: { defines: ['ON'] } } },
    'B/x.h yes.h',
  ],
  ['defaults with no file', {}, { 'C_Cpp.default.includePath': ['B'] }, 'B/x.h'],
  ['${config:…}', properties({ includePath: ['${config:my.sdk}', 'A'] }), { my: { sdk: 'B' } }, 'B/x.h'],
  ['env', properties({ includePath: ['${both}'] }, { env: { both: ['B', 'A'] } }), {}, 'B/x.h'],
  [
    'dotConfig',
    { ...properties({ dotConfig: '.config' }), '.config': '# OFF is not set\r\nON=y\r\n' },
    {},
    'yes.h',
  ],
  [
    '.clangd that wants no database',
    {
      'compile_flags.txt': '-IA\n-DON',
      '.clangd': 'CompileFlags:\n  CompilationDatabase: None\n  Add: [-IB]',
    },
    {},
    'B/x.h',
  ],
  [
    "a POSIX class in .clangd's pattern",
    { '.clangd': 'If:\n  PathMatch: "[[:alnum:]_]+[.]c"\nCompileFlags:\n  Add: [-IB, -DON]' },
    {},
    'B/x.h yes.h',
  ],
  ['.clangd alone', { '.clangd': 'CompileFlags:\n  Add: [-IB, -DON]' }, {}, 'B/x.h yes.h'],
  [
    'Remove',
    { 'compile_flags.txt': '-I\nA\n-DON', '.clangd': 'CompileFlags:\n  Remove: [-I, -DO*]\n  Add: -IB' },
    {},
    'B/x.h',
  ],
  [
    'If, in several fragments',
    {
      '.clangd':
        'If:\n  PathMatch: .*\\.h\nCompileFlags:\n  Add: -IA\n---\nIf:\n  PathExclude: sub/.*\nCompileFlags:\n  Add: -IB',
    },
    {},
    'B/x.h',
  ],
])('%s', async (_, files, others, expected) => {
  expect((await project({ ...FILES, ...files }, { others })).opened().join(' ')).toBe(expected);
});

test.each([
  [
    properties({ compilerPath: '/usr/bin/g++', cStandard: 'c23', cppStandard: 'c++20' }),
    '/usr/bin/g++ -std=c2x -E -dM -v -x c -',
  ],
  [properties({ compilerPath: '"/my tools/gcc" -m32' }), '/my tools/gcc -m32 -E -dM -v -x c -'],
  [properties({ compilerPath: '/my tools/gcc -m32' }), '/my tools/gcc -m32 -E -dM -v -x c -'],
  [{ '.clangd': 'CompileFlags:\n  Compiler: clang\n  Add: -DA' }, '/usr/bin/clang -E -dM -v -x c -'],
])('the compiler of %j', async (files, expected) => {
  const programs = fakeCompiler();
  await project({ ...FILES, ...files }, { programs });
  expect([programs.calls[0].path, ...programs.calls[0].args].join(' ')).toBe(expected);
});

test('each source has the nearest compile_flags.txt, also one that comes later', async () => {
  const opened = await project({ ...FILES, 'compile_flags.txt': '-IA', 'sub/n.c': '#include <x.h>' });
  expect(opened.links('sub/n.c')).toEqual(['exact A/x.h']);
  await opened.write('sub/compile_flags.txt', '-I../B');
  expect([opened.links('m.c')[0], opened.links('sub/n.c')[0]]).toEqual(['exact A/x.h', 'exact B/x.h']);
});

test('.clangd does not change what a database says', async () => {
  const database = JSON.stringify([{ directory: '.', file: 'm.c', command: 'gcc -IA m.c' }]);
  const opened = await project({
    ...FILES,
    'compile_commands.json': database,
    '.clangd': 'CompileFlags:\n  Remove: -I',
  });
  expect(opened.opened()).toEqual(['A/x.h']);
});

test('a faulty pattern is named', async () => {
  const opened = await project({ ...FILES, '.clangd': 'If:\n  PathMatch: "("' });
  expect(opened.warnings).toEqual([expect.stringMatching(/\.clangd: Invalid regular expression/)]);
});
