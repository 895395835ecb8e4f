/** A project in memory whose source `m.c` is built by the commands of a test. */
import { commonDoubts } from '../../server/src/core/features/build/unit-doubts';
import { fakeCompiler, project } from './fixture';

const database = (...units) =>
  JSON.stringify(
    units.map((unit) => ({ directory: '.', file: 'm.c', ...(unit.split ? { command: unit } : unit) })),
  );
export const branch = (condition) => `#if ${condition}\n#include "yes.h"\n#else\n#include "no.h"\n#endif\n`;
const HEADERS = { 'yes.h': '', 'no.h': '', 'A/x.h': '', 'B/x.h': '' };
export const built = (commands, files, options) =>
  project(
    { ...HEADERS, 'm.c': '', 'compile_commands.json': database(...[commands].flat()), ...files },
    options,
  );
export const doubtsOf = ({ map }) => commonDoubts(map).map(({ text }) => text);

/** The fake compiler, with more macros and with specs files of its own. */
export function compilerWith(macros) {
  const compiler = fakeCompiler();
  const run = async (path, args, options) => {
    const output = await compiler.run(path, args, options);
    if (args[0].startsWith('-print-file-name='))
      return { ...output, stdout: args[0].replace('-print-file-name=nano', '/lib/nano') };
    return args.includes('-dM')
      ? { ...output, stdout: output.stdout + macros.map((macro) => `#define ${macro}\n`).join('') }
      : output;
  };
  return { ...compiler, run };
}
