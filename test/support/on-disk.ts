import { execFile, execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { parseFixture } from './fixture';
import { CLI } from '../../scripts/paths.mjs';

/** For what a Windows disk does not have: modes, FIFOs, scripts that run, links for all, or some characters in names. */
export const posixTest = test.skipIf(process.platform === 'win32');

export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(typeof files === 'string' ? parseFixture(files) : files)) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content.link === 'string') symlinkSync(content.link, path);
    else writeFileSync(path, content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
  }
}

/** A real folder with these files, which lasts for the test. Its path has forward slashes on any system. */
export function folderWith(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'include-map-'))).replaceAll(sep, '/');
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

/** Runs the built command line in a folder. */
export function cli(cwd, args, options = {}) {
  return new Promise((done) => {
    execFile(
      options.node ?? process.execPath,
      [options.script ?? CLI, ...args],
      { cwd, maxBuffer: 2 ** 28, ...options },
      (error, stdout, stderr) => done({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** As `cli`, for a user who can be denied. Nothing is denied to root, who gives the folder to nobody first. */
export function cliAsUser(cwd, args) {
  if (process.getuid?.() !== 0) return cli(cwd, args);
  const [uid, programs] = [65534, folderWith({})];
  cpSync(dirname(CLI), programs, { recursive: true });
  cpSync(process.execPath, `${programs}/node`);
  execFileSync('chown', ['-R', String(uid), programs, cwd]);
  return cli(cwd, args, { uid, node: `${programs}/node`, script: `${programs}/cli.js` });
}

export async function ask(cwd, ...args) {
  const { stdout, stderr } = await cli(cwd, [...args, '--json']);
  if (stdout === '') throw new Error(stderr);
  return JSON.parse(stdout);
}

/** What `gcc -M` lists besides the source: relative to the root if under it, and sorted. */
export function gccDependencies(root, flags, source) {
  const rule = execFileSync('gcc', ['-M', '-w', ...flags, source], {
    cwd: root,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const paths = rule
    .replaceAll('\\\n', '')
    .trim()
    .split(/(?<!\\)\s+/)
    .slice(2)
    .map((path) =>
      realpathSync.native(path.startsWith('/') ? path : `${root}/${path.replaceAll('\\ ', ' ')}`),
    );
  const labels = paths.map((path) => (path.startsWith(root) ? relative(root, path) : resolve(path)));
  return withoutPredefines([...new Set(labels)].sort());
}

/** gcc reads this header before every unit without being asked. Its macros come with the predefined ones. */
export function withoutPredefines(paths) {
  return paths.filter((path) => !path.endsWith('/stdc-predef.h'));
}

export function git(root, ...args) {
  return execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', ...args], {
    cwd: root,
    stdio: 'pipe',
  });
}

/** Commits all that the folder holds. */
export function startRepository(root) {
  for (const args of [['init'], ['add', '--force', '.'], ['commit', '-m', 'Start']]) git(root, ...args);
  return root;
}

export const repositoryWith = (files) => startRepository(folderWith(files));
