// The npm package code-server holds the real VS Code server and workbench. It is kept in a cache folder.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** The last release that runs on Node 20, and a recent one, which brings its own Node. */
export const VERSIONS = {
  oldest: { codeServer: '4.100.3' },
  recent: { codeServer: '4.139.1', node: `node-${process.platform}-${process.arch}@24` },
};

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'c-include-map');

function unpack(name, folder) {
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('npm', ['pack', '--silent', name], { cwd: folder, encoding: 'utf8' })
    .trim()
    .split('\n')
    .at(-1);
  execFileSync('tar', ['-xzf', archive], { cwd: folder });
  rmSync(join(folder, archive));
}

/** Returns the command that starts the server. */
export function installEditor({ codeServer, node } = VERSIONS.oldest) {
  const home = join(CACHE, `code-server-${codeServer}`);
  const vscode = join(home, 'package/lib/vscode');
  const finished = join(home, 'installed');
  if (!existsSync(finished)) {
    console.error(`Installing the browser-hosted VS Code (code-server ${codeServer}) in ${home}`);
    rmSync(home, { recursive: true, force: true });
    unpack(`code-server@${codeServer}`, home);
    const install = (cwd, ...args) =>
      execFileSync(
        'npm',
        [
          'install',
          '--prefix',
          cwd,
          '--ignore-scripts',
          '--omit=dev',
          '--no-audit',
          '--no-fund',
          '--loglevel=error',
          ...args,
        ],
        { cwd, stdio: ['ignore', 'ignore', 'inherit'] },
      );
    install(vscode);
    // The bundled extensions, such as the JSON one, have dependencies of their own.
    install(join(vscode, 'extensions'));
    // File search needs ripgrep, which older releases would download in an install script.
    const tools = join(home, 'tools');
    mkdirSync(tools);
    install(tools, '@vscode/ripgrep@1.18');
    const ripgrep = execFileSync(
      process.execPath,
      ['-e', "import('@vscode/ripgrep').then(({ rgPath }) => console.log(rgPath))"],
      { cwd: tools, encoding: 'utf8' },
    );
    const bin = join(vscode, 'node_modules/@vscode/ripgrep/bin');
    mkdirSync(bin, { recursive: true });
    if (!existsSync(join(bin, 'rg'))) symlinkSync(ripgrep.trim(), join(bin, 'rg'));
    if (node) unpack(node, join(home, 'node'));
    writeFileSync(finished, '');
  }
  return [node ? join(home, 'node/package/bin/node') : process.execPath, join(vscode, 'out/server-main.js')];
}
