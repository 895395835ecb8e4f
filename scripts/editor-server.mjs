import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installEditor } from './install-editor.mjs';

const QUIET = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'extensions.ignoreRecommendations': true,
  'chat.disableAIFeatures': true,
  'git.openRepositoryInParentFolders': 'never',
  'files.autoSave': 'off',
};

/** Starts the browser-hosted VS Code on loopback, with a profile of its own. */
export async function startEditorServer({ version, vsix, trusted = true, settings = {} } = {}) {
  const [node, main] = installEditor(version);
  const data = mkdtempSync(join(tmpdir(), 'include-map-editor-'));
  for (const scope of ['Machine', 'User']) {
    mkdirSync(join(data, 'data', scope), { recursive: true });
    writeFileSync(join(data, 'data', scope, 'settings.json'), JSON.stringify({ ...QUIET, ...settings }));
  }
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };
  const common = [
    main,
    '--server-data-dir',
    data,
    '--accept-server-license-terms',
    '--telemetry-level',
    'off',
  ];
  if (vsix) execFileSync(node, [...common, '--install-extension', vsix], { env, stdio: 'pipe' });
  const trust = trusted ? ['--disable-workspace-trust'] : [];
  const server = spawn(node, [...common, '--host', '127.0.0.1', '--port', '0', ...trust], {
    env,
    detached: true,
  });

  let stopped = false;
  const stop = () => {
    if (stopped) return;
    stopped = true;
    // The whole group: the extension hosts would outlive the server.
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    rmSync(data, { recursive: true, force: true, maxRetries: 5 });
  };
  process.on('exit', stop);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

  let output = '';
  const address = await new Promise((resolve, reject) => {
    server.stderr.on('data', (chunk) => (output += chunk));
    server.stdout.on('data', (chunk) => {
      const match = /Web UI available at (\S+)\s/.exec((output += chunk));
      if (match) resolve(match[1].replace('localhost', '127.0.0.1'));
    });
    server.on('exit', () => reject(new Error(`The editor's server ended:\n${output}`)));
  });

  /** `paths` are the extension development and test paths, and a file to open. */
  const urlFor = (folder, paths = {}) => {
    const url = new URL(address);
    if (folder) url.searchParams.set('folder', folder);
    else url.searchParams.set('ew', 'true');
    const payload = Object.entries(paths).map(([key, path]) => [
      key,
      `vscode-remote://${url.host}${encodeURI(path)}`,
    ]);
    if (payload.length > 0)
      url.searchParams.set('payload', JSON.stringify([...payload, ['skipWelcome', 'true']]));
    return url.href;
  };
  return { urlFor, stop, processGroup: server.pid };
}
