import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { VERSIONS } from '../../scripts/install-editor.mjs';
import { copyOfSample } from './sample-copy.mjs';
import { openWorkbench } from './workbench.mjs';

export const version = VERSIONS[process.env.INCLUDE_MAP_VSCODE ?? 'oldest'];

/** One editor on the committed sample, for the steps of a suite. `files` are added first, or with null removed. */
export function session({ files = {}, ...options } = {}) {
  const state = {};
  before(async () => {
    state.folder = copyOfSample();
    for (const [name, text] of Object.entries(files)) {
      const path = join(state.folder, name);
      mkdirSync(dirname(path), { recursive: true });
      if (text === null) rmSync(path);
      else writeFileSync(path, text);
    }
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Start']]) {
      execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', ...args], {
        cwd: state.folder,
        stdio: 'pipe',
      });
    }
    state.editor = await openWorkbench(state.folder, { version, ...options });
  });
  afterEach(() => state.editor.page.keyboard.press('Escape'));
  after(async () => {
    await state.editor.close();
    rmSync(dirname(state.folder), { recursive: true, force: true });
  });
  return (name, run) => test(name, { timeout: 300_000 }, () => run(state.editor, state.folder));
}
