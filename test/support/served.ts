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

/** A hover as it reads, with what is a link in brackets. */
export const shown = (markdown) => markdown?.replace(/\]\([^)]*\)/g, ']').replace(/\\(?=\W)|`| +$/gm, '');

/** The parts that our client asks for apart, in their order on screen. */
export async function wholeHover(client, name, line, character = 10) {
  const params = { textDocument: { uri: client.uri(name) }, position: { line, character } };
  const parts = [
    (await client.request('textDocument/hover', params)).contents.value,
    await client.request('includeMap/uses', params),
    await client.request('includeMap/cost', params),
  ];
  return shown(parts.filter(Boolean).join('\n')).split('\n');
}

/** What the link with these words lists in Results. */
export function followLink(client, markdown, words) {
  const [, query] = markdown.split(`[${words}]`)[1].match(/^\(command:includeMap\.showList\?([^)]*)\)/);
  return client.list(...JSON.parse(decodeURIComponent(query)));
}
