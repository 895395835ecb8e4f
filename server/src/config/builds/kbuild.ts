/** The `.target.cmd` files in which Kbuild saves each command, as in a built kernel, U-Boot or BusyBox. */
import { basename, dirname, isAbsolute, isWithin, normalize } from '../../core/files/paths';
import { compilerCallIn, type Entry } from '../commands/entries';
import { orWarn, readText } from '../reading';
import type { ProjectReader } from './project';

const COMMAND = /^(?:saved)?cmd_(\S+) := (.*)$/m;
const SOURCE = /^source_\S+ := (.+?)\s*$/m;

/** Whether the file may hold a compile command: of an object, an assembly listing, or a program of one source. */
export function isSavedCommand(name: string): boolean {
  return name[0] === '.' && /\.[os]\.cmd$|^\.[^.]+\.cmd$/.test(name);
}

/** The folder that holds all the objects. Without any, a `.name.cmd` is more likely a batch file. */
export function builtFolderOf(savedCommands: readonly string[]): string | undefined {
  const folders = savedCommands.filter((path) => path.endsWith('.o.cmd')).map(dirname);
  let common = folders[0];
  for (const folder of folders)
    while (!isWithin(common!, folder) && common !== dirname(common!)) common = dirname(common!);
  return common;
}

export const readKbuild: ProjectReader = ({ parts = [], path: top }, { tree, warn }) => {
  const entries = parts.flatMap((path): Entry[] => {
    const text = orWarn(warn, () => readText(tree.fileSystem, path, warn)) ?? '';
    const [, target, saved] = COMMAND.exec(text) ?? [];
    if (!target) return [];
    const command = saved!.replace(/\$\(pound\)|\\#/g, '#').replaceAll('$$', '$');
    const entry = { directory: directoryOf(path, target) ?? top, command, windows: false };
    const file =
      SOURCE.exec(text)?.[1] ??
      compilerCallIn({ ...entry, file: '' })?.args.findLast((word) => /\.[cS]$/.test(word));
    // The saved command of a source that has gone stays behind.
    return file && tree.entryAt(isAbsolute(file) ? file : `${entry.directory}/${file}`)
      ? [{ ...entry, file }]
      : [];
  });
  return { configurations: [{ name: 'Kbuild', entries }] };
};

/** make ran in the folder from which the target's path leads to where the command was saved. */
function directoryOf(path: string, target: string): string | undefined {
  if (isAbsolute(target)) return undefined;
  const steps = normalize(target).split('/').slice(0, -1).reverse();
  let folder = dirname(path);
  for (const step of steps) {
    if (basename(folder) !== step) return undefined;
    folder = dirname(folder);
  }
  return folder;
}
