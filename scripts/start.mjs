// `npm start [-- FOLDER]`: VS Code with the extension, on that folder or on the sample.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { onPath, ROOT, SAMPLE } from './paths.mjs';
import { startEditorServer } from './editor-server.mjs';

// npm runs scripts in the project's root, and says in INIT_CWD where the user was.
const folder = process.argv[2] ? resolve(process.env.INIT_CWD ?? '.', process.argv[2]) : SAMPLE;
if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
  console.error(`${folder} is not a folder.`);
  process.exit(2);
}

const code = onPath('code');
if (code) {
  const command = [code, '--new-window', `--extensionDevelopmentPath=${ROOT}`, folder];
  // On Windows `code` is a batch file, which only a shell can start.
  const { status } =
    process.platform === 'win32'
      ? spawnSync(command.map((word) => `"${word}"`).join(' '), { shell: true, stdio: 'inherit' })
      : spawnSync(code, command.slice(1), { stdio: 'inherit' });
  process.exit(status ?? 1);
}

const server = await startEditorServer();
console.log(
  `Open this address in a browser. Ctrl+C stops the editor.\n\n${server.urlFor(folder, { extensionDevelopmentPath: ROOT })}\n`,
);
