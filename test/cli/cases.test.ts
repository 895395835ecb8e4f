// A case has `files` (bytes, one to a character, or a link), the names of `empty` ones, and what to `expect`
// under the root: either of the command in `ask`, or as what m.c (or `source`) opens when compiled with `flags`.
import { expect, test } from 'vitest';
import { ask, folderWith, gccDependencies, writeFiles } from '../support/on-disk';
import compiled from './compiled-cases';
import guessed from './guessed-cases';

const underRoot = (paths) => [...new Set(paths.filter((path) => !path.startsWith('/')))].sort();

test.each([...guessed, ...compiled])(
  '$name',
  async ({ files, empty = '', flags, source = 'm.c', ask: command = ['deps'], expect: expected }) => {
    const root = folderWith(
      Object.fromEntries(
        empty
          .split(' ')
          .filter(Boolean)
          .map((name) => [name, `/* ${name} */\n`]),
      ),
    );
    const encode = (content) =>
      typeof content === 'string' ? Buffer.from(content.replaceAll('$ROOT', root), 'latin1') : content;
    writeFiles(
      root,
      Object.fromEntries(Object.entries(files).map(([name, content]) => [name, encode(content)])),
    );
    if (flags) {
      writeFiles(root, {
        'compile_commands.json': JSON.stringify([
          { directory: root, file: source, arguments: ['gcc', ...flags, '-c', source] },
        ]),
      });
      expect(underRoot(gccDependencies(root, flags, source)), 'gcc').toEqual(expected.toSorted());
    }
    const answer = await ask(root, ...command);
    expect(underRoot(answer.files ?? answer.units.flatMap((unit) => unit.files))).toEqual(
      expected.toSorted(),
    );
  },
);
