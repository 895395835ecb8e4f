import { describe, expect, test } from 'vitest';
import { readBuildLog } from '../../server/src/config/builds/build-log';
import { readText } from '../../server/src/config/reading';
import { usesOf } from '../../server/src/core/symbols/uses';
import { finish } from '../../server/src/core/task';
import { project } from '../support/fixture';
import {
  eclipse,
  iar,
  iarConfiguration,
  iarFile,
  keil,
  keilGroup,
  msbuild,
  msbuildOptions,
  msbuildSheet,
} from '../support/project-files';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const WAYS = {
  plain: (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16, big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'CR LF': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'trailing blanks': (text) => Buffer.from(`${text.replaceAll('\n', ' \t\n')}\n\n`),
};

const DATABASE = '[\n{"directory": ".", "file": "m.c", "arguments": ["gcc", "-Imes en-têtes"]}\n]\n';
const FORMATS = [
  ['m.c', '/* é */\n#include \\\n  "mes en-têtes/x.h"\n', {}],
  ['compile_commands.json', DATABASE, {}],
  [
    'flags.rsp',
    '-DA\n"-Imes en-têtes"\n',
    { 'compile_commands.json': DATABASE.replace('-Imes en-têtes', '@flags.rsp') },
  ],
  ['compile_flags.txt', '-I\nmes en-têtes\n', {}],
  ['.vscode/c_cpp_properties.json', '// é\n{"configurations": [\n{"includePath": ["mes en-têtes"]}]}\n', {}],
  ['.m.o.cmd', 'savedcmd_m.o := gcc "-Imes en-têtes" -c -o m.o m.c\n\nsource_m.o := m.c\n', {}],
  [
    'CMakePresets.json',
    '{"configurePresets": [\n{"name": "a", "binaryDir": "${sourceDir}/un/peu/là bas"}]}\n',
    {
      'un/peu/là bas/compile_commands.json': DATABASE.replace('"."', '"../../.."'),
      'compile_flags.txt': '-Iother',
    },
  ],
  [
    '.clangd',
    'CompileFlags:\n  CompilationDatabase: là bas\n',
    { 'là bas/compile_commands.json': DATABASE.replace('"."', '".."') },
  ],
];
const inLines = (xml) => `<?xml version="1.0" encoding="UTF-8"?>\n${xml.replaceAll('><', '>\n<')}\n`;
const ECLIPSE = eclipse(
  'idée',
  { includePath: ['../../mes en-têtes'] },
  { links: { 'é.c': 'PARENT-1-PROJECT_LOC/m.c' } },
);
const ITEMS = '<ItemGroup><ClCompile Include="m.c"/></ItemGroup>';
const FOLDERS = msbuildOptions({ AdditionalIncludeDirectories: 'mes en-têtes' });
const PROJECTS = [
  ['a.uvprojx', keil({ a: [{ IncludePath: '.\\mes en-têtes' }, keilGroup(['m.c'])] }), {}],
  ['a.ewp', iar(iarConfiguration('a', { CCIncludePath2: ['$PROJ_DIR$\\mes en-têtes'] }), iarFile('m.c')), {}],
  ...Object.entries(ECLIPSE).map(([name, text]) => [name, text, ECLIPSE]),
  ['a.vcxproj', msbuild(FOLDERS, ITEMS), {}],
  ['a.props', msbuildSheet(FOLDERS), { 'a.vcxproj': msbuild('<Import Project="a.props"/>', ITEMS) }],
].map(([name, xml, others]) => [name, inLines(xml), others]);
const root = '/home/zoé/mon projet';

describe.each(Object.entries(WAYS))('saved as %s', (way, save) => {
  const remarks = (name) =>
    way === 'Latin-1' && name !== 'm.c' && !PROJECTS.some(([xml]) => xml === name)
      ? [expect.stringMatching(/not UTF-8, so it was read as Latin-1/)]
      : [];

  test.each([...FORMATS, ...PROJECTS])('%s', async (name, text, others) => {
    const opened = await project(
      { 'mes en-têtes/x.h': '', 'other/x.h': '', 'm.c': '#include <x.h>', ...others, [name]: save(text) },
      { root },
    );
    expect([opened.links('m.c'), opened.warnings]).toEqual([['exact mes en-têtes/x.h'], remarks(name)]);
  });

  test("make's output", async () => {
    const log = `make: Entering directory '${root}/là'\ngcc "-Imes en-têtes" \\\n -c m.c\n`;
    const { disk, path } = await project({ log: save(log) }, { root });
    expect(
      readBuildLog(
        readText(disk, path('log'), () => {}),
        root,
        disk,
      ).entries,
    ).toEqual([{ directory: `${root}/là`, file: 'm.c', arguments: ['gcc', '-Imes en-têtes', '-c', 'm.c'] }]);
  });

  test('the names in a source and its header', async () => {
    const { map, file } = await project(
      {
        'a.h': save('// é\n#define ONE \\\n  1\nint a(void);\nint b(void);\n'),
        'm.c': save('#include "a.h"\n// b é\nint x = a() + ONE;\n'),
      },
      { root },
    );
    const [names] = finish(usesOf(map, file('m.c'))).values();
    expect(names.map(({ name, startLine }) => `${name} ${startLine}`)).toEqual(['a 2', 'ONE 2']);
  });

  test('.include-map.json', async () => {
    const opened = await project(
      { '.include-map.json': save('{"rules": [\n{"from": "a", "forbid": "b", "reason": "séparé"}]}\n') },
      { root },
    );
    expect([
      opened.workspace.configurations.rules.layers.map(({ reason }) => reason),
      opened.warnings,
    ]).toEqual([['séparé'], remarks('')]);
  });
});
