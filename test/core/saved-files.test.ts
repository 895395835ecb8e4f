import { describe, expect, test } from 'vitest';
import { project } from '../support/fixture';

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
  [
    '.clangd',
    'CompileFlags:\n  CompilationDatabase: là bas\n',
    { 'là bas/compile_commands.json': DATABASE.replace('"."', '".."') },
  ],
];
const root = '/home/zoé/mon projet';

describe.each(Object.entries(WAYS))('saved as %s', (way, save) => {
  const remarks = (name) =>
    way === 'Latin-1' && name !== 'm.c'
      ? [expect.stringMatching(/not UTF-8, so it was read as Latin-1/)]
      : [];

  test.each(FORMATS)('%s', async (name, text, others) => {
    const opened = await project(
      { 'mes en-têtes/x.h': '', 'other/x.h': '', 'm.c': '#include <x.h>', ...others, [name]: save(text) },
      { root },
    );
    expect([opened.links('m.c'), opened.warnings]).toEqual([['exact mes en-têtes/x.h'], remarks(name)]);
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
