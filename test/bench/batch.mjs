// The command line against its peers, and against itself on a larger tree.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CLI, onPath } from '../../scripts/paths.mjs';
import { generateTree } from './generate.mjs';
import { compare, megabytes, report, ROUNDS, seconds, times } from './measure.mjs';

const ours = (cwd, ...args) => ({ cwd, command: [process.execPath, CLI, ...args] });
const describe = ({ time, peak }) => `${seconds(time)}, ${megabytes(peak)}`;

export function cold({ tree }) {
  const rg = onPath('rg');
  const peer = { cwd: tree, command: [rg, '-j2', '--no-ignore', '-g', '*.[ch]', '-n', '^\\s*#\\s*include'] };
  const [us, them] = compare([ours(tree, 'summary', '--no-config'), ...(rg ? [peer] : [])]);
  report(
    'Cold map',
    `${describe(us)}; ${them ? `rg ${describe(them)}; ${times(us.time / them.time)} its time` : 'rg is not installed'}`,
  );
}

export function units({ tree }) {
  const scanner = onPath('clang-scan-deps-19', 'clang-scan-deps');
  // A tree that gcc builds may have a second database beside it, without the flags that clang rejects.
  const database = [join(tree, '../clang-commands.json'), join(tree, 'compile_commands.json')].find(
    existsSync,
  );
  if (!database) return report('All units', 'the tree has no compile_commands.json');
  const peer = { cwd: tree, command: [scanner, `-compilation-database=${database}`, '-j', '2'] };
  // Any source would do: the time goes into running the units.
  const changed = ['include/linux/skbuff.h', JSON.parse(readFileSync(database, 'utf8'))[0].file].find(
    (name) => existsSync(resolve(tree, name)),
  );
  const commands = [
    ours(tree, 'deps', '--json'),
    ours(tree, 'affected', changed),
    ...(scanner ? [peer] : []),
  ];
  const [deps, affected, them] = compare(commands, Math.min(ROUNDS, 3));
  const against = (us) =>
    `${describe(us)}; ${them ? `clang-scan-deps ${describe(them)}; ${times(them.time / us.time)} as fast` : 'clang-scan-deps is not installed'}`;
  report('All units', against(deps));
  report('Affected sources', against(affected));
}

export function scale({ scratch }) {
  const trees = [50_000, 500_000].map((count) => ({ count, root: join(scratch, `files-${count}`) }));
  for (const { root, count } of trees) generateTree(root, count);
  const [large, small] = compare(
    trees.toReversed().map(({ root }) => ours(root, 'summary', '--no-config')),
    Math.min(ROUNDS, 3),
  );
  report(
    '500,000 files against 50,000',
    `${describe(large)} against ${describe(small)}; ${times(large.time / small.time)} the time, ${times(large.peak / small.peak)} the memory`,
  );
  for (const { root } of trees) rmSync(root, { recursive: true });
}
