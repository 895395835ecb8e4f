// Installs the command line outside the checkout, from `npm pack` and from a git URL, and asks it a question.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT, SAMPLE } from '../../scripts/paths.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'include-map-install-'));
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
try {
  const archive = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch)
    .trim()
    .split('\n')
    .at(-1);
  for (const [name, source] of Object.entries({
    packed: join(scratch, archive),
    git: `git+file://${ROOT}`,
  })) {
    const prefix = join(scratch, name);
    run(
      scratch,
      'npm',
      'install',
      '--global',
      '--install-links',
      '--no-audit',
      '--no-fund',
      '--prefix',
      prefix,
      source,
    );
    const answer = run(
      scratch,
      join(prefix, 'bin/include-map'),
      'affected',
      'include/core/log.h',
      '--root',
      SAMPLE,
    );
    assert.equal(answer, 'src/core/scheduler.c\nsrc/main.c\n');
    console.log(`ok: the ${name} command line answers`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
