// Installs the dependencies when they are absent or older than the lock file, so that every npm script
// works on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(`${root}/${path}`, 'utf8'));

function isInstalled(name, locked) {
  const manifest = `node_modules/${name}/package.json`;
  return (
    existsSync(`${root}/${manifest}`) && readJson(manifest).version === locked[`node_modules/${name}`].version
  );
}

const { packages } = readJson('package-lock.json');
if (!Object.keys(packages[''].devDependencies).every((name) => isInstalled(name, packages))) {
  // `npm install --global GIT_URL` runs this too, and passes its own options down in the environment.
  execSync('npm ci --ignore-scripts --include=dev --global=false --dry-run=false --no-audit --no-fund', {
    cwd: root,
    stdio: ['ignore', process.stderr, process.stderr],
  });
}
