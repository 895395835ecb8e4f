import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, ROOT, SAMPLE } from '../../scripts/paths.mjs';
import { folderWith, git, startRepository } from '../support/on-disk';

/** Each section that has a transcript, with its commands and what they print. */
const recipes = readFileSync(`${ROOT}/docs/recipes.md`, 'utf8')
  .split('\n## ')
  .map((section) => [section.split('\n')[0], /```console\n(.*?)```/s.exec(section)?.[1]])
  .filter(([, transcript]) => transcript);

function sampleRepository() {
  const root = folderWith({});
  cpSync(SAMPLE, root, { recursive: true });
  startRepository(root);
  // The recipes commit too.
  git(root, 'config', 'user.name', 'Test');
  git(root, 'config', 'user.email', 'test@example.invalid');
  return root;
}

test.each(recipes)('the recipe "%s" runs as written', (_, transcript) => {
  const cwd = sampleRepository();
  const env = { ...process.env, NODE: process.execPath, CLI };
  const replayed = transcript.match(/(?<=^\$ ).*/gm).map((command) => {
    const script = `include-map() { "$NODE" "$CLI" "$@"; }; ${command}`;
    return `$ ${command}\n${spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8' }).stdout}`;
  });
  expect(replayed.join('')).toBe(transcript);
});
