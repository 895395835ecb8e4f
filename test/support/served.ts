import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { LspClient } from './lsp-client.mjs';
import { folderWith } from './on-disk';

/** The bundled server on a real folder with these files, or on a subfolder of it. It lasts for the test. */
export async function start(fixture, { subfolder = '', alsoOpen = [], ...options } = {}) {
  const root = join(folderWith(fixture), subfolder);
  const client = await LspClient.start(root, { folders: [root, ...alsoOpen], ...options });
  onTestFinished(() => client.stop());
  return client;
}

export async function serve(fixture, options) {
  const client = await start(fixture, options);
  await client.ready();
  return client;
}

export const texts = ({ rows }) => rows.map(({ label, description }) => `${label} | ${description ?? ''}`);
