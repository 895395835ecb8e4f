import { cpSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SAMPLE } from '../../scripts/paths.mjs';

/** The sample project in a folder that a test may change. */
export function copyOfSample() {
  const folder = join(realpathSync(mkdtempSync(join(tmpdir(), 'include-map-'))), 'thermostat');
  cpSync(SAMPLE, folder, { recursive: true });
  return folder;
}
