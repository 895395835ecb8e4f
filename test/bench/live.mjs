// The running server, over LSP.
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { URI } from 'vscode-uri';
import { CLI } from '../../scripts/paths.mjs';
import { FULL_CAPABILITIES, LspClient } from '../support/lsp-client.mjs';
import { generateProjects, generateTree, writeDatabase } from './generate.mjs';
import { megabytes, milliseconds, percentile, report, seconds, timed, usageOf } from './measure.mjs';

/** The C files of a tree as hard links, with no build configuration. Changing one means replacing it. */
function bareCopy(tree, copy) {
  const entries = readdirSync(tree, { recursive: true, withFileTypes: true }).filter(
    (entry) => entry.isFile() && /\.[chS]$/.test(entry.name),
  );
  const names = entries.map((entry) => relative(tree, join(entry.parentPath, entry.name))).sort();
  for (const name of names) {
    mkdirSync(dirname(join(copy, name)), { recursive: true });
    try {
      linkSync(join(tree, name), join(copy, name));
    } catch {
      copyFileSync(join(tree, name), join(copy, name));
    }
  }
  return names;
}

/** What VS Code declares of the features that are timed. */
const capabilities = {
  ...FULL_CAPABILITIES,
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    completion: { completionList: { itemDefaults: ['editRange'] } },
  },
};

async function start(root) {
  let client;
  const startTime = await timed(async () => (client = await LspClient.start(root, { capabilities })).ready());
  const popular = (
    await client.request('includeMap/tree', { kind: 'overview', section: 'mostIncluded' })
  ).rows.map(({ uri }) => relative(root, URI.parse(uri).fsPath));
  const header = popular.find((name) => name === 'include/linux/kernel.h') ?? popular[0];
  const [{ uri }] = await client.request('includeMap/includers', { uri: client.uri(header) });
  return {
    client,
    startTime,
    header,
    popular,
    source: relative(root, URI.parse(uri).fsPath),
    usage: () => usageOf(client.process.pid),
  };
}

async function p95(count, action) {
  const samples = [];
  for (let index = 0; index < count; index++) samples.push(await timed(() => action(index)));
  return milliseconds(percentile(samples, 0.95));
}

/** The longest that a request waits until the map is finished. */
async function longestWait(client, name) {
  let [finished, longest] = [false, 0];
  client.ready().then(() => (finished = true));
  while (!finished) {
    longest = Math.max(longest, await timed(() => client.lenses(name)));
    await pause(5);
  }
  return milliseconds(longest);
}

async function untilIdle(usage) {
  for (let cpu; !Object.is(cpu, usage().cpu); await pause(500)) ({ cpu } = usage());
}

/** The first requests compete with the search for the header's unneeded includes. */
async function requests({ client, header, usage }, label) {
  const lines = readFileSync(join(client.root, header), 'utf8')
    .split('\n')
    .flatMap((text, line) => (text.startsWith('#include') ? [line] : []));
  await client.open(header);
  await client.ready();
  const hover = await p95(200, (index) => client.hover(header, lines[index % lines.length] ?? 0));
  report(
    `Requests on ${header}, ${label}`,
    `95% within: hover ${hover}, lens ${await p95(200, () => client.lenses(header))}, tree level ${await p95(200, () => client.tree(header))}`,
  );
  await untilIdle(usage);
  report(`The lens at rest, ${label}`, `95% within ${await p95(200, () => client.lenses(header))}`);
}

/** Each round opens another source and header, and asks at once, while their problems are still being worked out. */
async function afterOpening({ client, header, popular }, label) {
  const lines = await client.request('includeMap/includers', { uri: client.uri(header) });
  const all = lines
    .map(({ uri }) => relative(client.root, URI.parse(uri).fsPath))
    .filter((name) => name.endsWith('.c'));
  const pairs = Array.from({ length: 20 }, (_, round) => [
    all[Math.floor((round * all.length) / 20)],
    popular[round + 1] ?? header,
  ]);
  if (existsSync(join(client.root, 'kernel/sys.c'))) pairs[0] = ['kernel/sys.c', 'include/linux/skbuff.h'];
  const samples = { hover: [], completion: [], 'tree level': [] };
  for (const [source, other] of pairs) {
    const text = readFileSync(join(client.root, source), 'utf8').split('\n');
    const line = Math.max(
      0,
      text.findIndex((each) => /^#include .*\//.test(each)),
    );
    await client.open(source);
    await client.open(other);
    for (let request = 0; request < 10; request++) {
      // The requests of a round are spread over the start of that work.
      await pause(30);
      samples['tree level'].push(await timed(() => client.tree(header)));
      samples.completion.push(
        await timed(() => client.at('completion', source, line, text[line].indexOf('/') + 1)),
      );
      samples.hover.push(await timed(() => client.hover(source, line)));
    }
    for (const name of [source, other]) await client.close(name);
  }
  const figures = Object.entries(samples).map(
    ([name, own]) => `${name} ${milliseconds(percentile(own, 0.95))}`,
  );
  report(`Just after files are opened, ${label}`, `95% within: ${figures.join(', ')}`);
}

async function typing({ client, header, source }, label) {
  const text = readFileSync(join(client.root, source), 'utf8').replace(/^\s*#\s*include.*$/gm, '');
  const versions = [`#include "${relative(dirname(source), header)}"\n${text}`, text];
  await client.open(source, text);
  await client.ready();
  const without = Number((await client.lenses(header))[0].match(/[\d,]+/)[0].replaceAll(',', ''));
  const delay = await p95(200, async (index) => {
    await client.change(source, versions[index % 2]);
    const expected = `Included by ${(without + 1 - (index % 2)).toLocaleString('en')} files`;
    while (!(await client.lenses(header))[0].startsWith(expected));
  });
  report(`An include typed, to the right lens, ${label}`, `95% within ${delay}`);
}

async function branchSwitch({ client, startTime, header }, names) {
  const changed = names
    .filter((_, index) => index % Math.max(1, Math.floor(names.length / 5000)) === 0)
    .slice(0, 5000);
  for (const name of changed) {
    const path = join(client.root, name);
    const text = readFileSync(path, 'latin1').replace(/^#include.*\n/m, '');
    rmSync(path);
    writeFileSync(path, `#include "${relative(dirname(name), header)}"\n${text}`, 'latin1');
  }
  const time = await timed(async () => (await client.filesChanged(changed, 2), client.ready()));
  report(
    `${changed.length} files changed at once`,
    `${seconds(time)}; a cold start took ${seconds(startTime)}`,
  );
}

async function endurance({ client, header, source, usage }) {
  const text = readFileSync(join(client.root, source), 'utf8');
  const resident = [];
  for (let edit = 1; edit <= 10_000; edit++) {
    await client.change(source, `#define EDIT_${edit}\n#include "typed_${edit}.h"\n${text}`);
    await client.lenses(source);
    if (edit % 2500 === 0)
      resident.push((await client.ready(), await client.lenses(header), megabytes(usage().resident)));
  }
  // V8 tidies its heap for a while after the last work.
  await pause(30_000);
  const { cpu } = usage();
  await pause(10_000);
  report(
    '10,000 edits, then idle',
    `after each 2,500: ${resident.join(', ')}; idle: ${megabytes(usage().resident)}, ${usage().cpu - cpu} ms of CPU in 10 s`,
  );
}

export async function guessed({ tree, scratch }) {
  const names = bareCopy(tree, join(scratch, 'bare'));
  const server = await start(join(scratch, 'bare'));
  await afterOpening(server, 'no database');
  await requests(server, 'no database');
  await typing(server, 'no database');
  report('Peak memory of the server, no database', megabytes(server.usage().peak));
  await branchSwitch(server, names);
  server.client.stop();
}

export async function compiled({ tree }) {
  const server = await start(tree);
  const { client, popular } = server;
  await afterOpening(server, 'database');
  await requests(server, 'database');
  await typing(server, 'database');
  const lenses = await Promise.all(
    popular.slice(0, 50).map(async (name) => ({
      name,
      units: Number(
        (await client.lenses(name))
          .join()
          .match(/compiled into ([\d,]+)/)?.[1]
          .replaceAll(',', ''),
      ),
    })),
  );
  const { name, units } = lenses.sort((a, b) => b.units - a.units)[0];
  await client.open(name, `${readFileSync(join(tree, name), 'utf8')}\n#define EDITED\n`);
  report(
    `A directive edited in a header of ${units} units`,
    `longest wait ${await longestWait(client, server.header)}`,
  );
  report(
    'Peak memory of the server, database',
    `${megabytes(server.usage().peak)}; ready after ${seconds(server.startTime)}`,
  );
  await endurance(server);
  client.stop();
}

export async function databases({ scratch }) {
  const root = join(scratch, 'databases');
  const sources = generateTree(root, 20_000);
  const padding = Array.from({ length: 300 }, (_, index) => `-Wno-some-long-warning-name-${index}`);
  const folders = Array.from({ length: 800 }, (_, index) => `-Isdk/component${index}/include`);
  for (const flag of folders) mkdirSync(join(root, flag.slice(2)), { recursive: true });
  for (const [label, units, extraFlags] of [
    ['A database of 100 MB', sources, () => padding],
    [
      '800 -I folders, different for each of 2,000 units',
      sources.slice(0, 2000),
      (index) => [`-Iown${index}`, ...folders],
    ],
  ]) {
    writeDatabase(root, units, extraFlags);
    const client = await LspClient.start(root);
    let wait;
    const first = await timed(() => client.lenses('include/base/h0.h'));
    const time = first + (await timed(async () => (wait = await longestWait(client, 'include/base/h0.h'))));
    report(
      label,
      `first answer after ${milliseconds(first)}, then longest wait ${wait}; ready after ${seconds(time)}; ${megabytes(usageOf(client.process.pid).peak)}`,
    );
    client.stop();
  }
}

/** For a tree of IDE projects, or else for 300 generated ones around shared drivers. */
export async function projects({ tree, scratch }) {
  const hasProjects = readdirSync(tree, { recursive: true }).some((name) => name.endsWith('.uvprojx'));
  const root = hasProjects ? tree : join(scratch, 'projects');
  if (!hasProjects) generateProjects(root, 300);
  const header = readdirSync(root, { recursive: true })
    .sort()
    .find((name) => name.endsWith('.h'));
  const client = await LspClient.start(root);
  let wait;
  const time = await timed(
    async () => (await client.lenses(header), (wait = await longestWait(client, header))),
  );
  const { unitCount, configuration } = await client.ready();
  report(
    `${configuration}, ${unitCount} units`,
    `exact answers after ${seconds(time)}; longest wait ${wait}; ${megabytes(usageOf(client.process.pid).peak)}`,
  );
  client.stop();
}

/** Of 40 sources spread over the database, those that have a hint to wait for. */
function withUnneeded(tree) {
  const database = join(tree, 'compile_commands.json');
  const entries = existsSync(database) ? JSON.parse(readFileSync(database, 'utf8')) : [];
  const sample = entries.filter((_, index) => index % Math.ceil(entries.length / 40) === 0);
  if (sample.length === 0) return [];
  const paths = sample.map(({ directory, file }) => resolve(tree, directory, file));
  const output = execFileSync(process.execPath, [CLI, 'unneeded', '--json', ...paths], {
    cwd: tree,
    stdio: 'pipe',
  });
  return [...new Set(JSON.parse(output).includes.map(({ path }) => path))];
}

/** Opens sources one after another. The first has to read the names of all its headers. */
export async function hints({ tree }) {
  const units = withUnneeded(tree);
  const { client, usage } = await start(tree);
  const [waits, lenses] = [[], []];
  for (const name of units) {
    const hinted = client.next('textDocument/publishDiagnostics', ({ diagnostics }) =>
      diagnostics.some(({ code }) => code === 'unneeded'),
    );
    let wait;
    const opened = performance.now();
    await client.open(name);
    hinted.then(() => (wait = performance.now() - opened));
    while (wait === undefined) {
      lenses.push(await timed(() => client.lenses(name)));
      await pause(5);
    }
    waits.push(wait);
    await client.close(name);
  }
  report(
    `Hints for ${waits.length} opened sources`,
    `first ${milliseconds(waits[0] ?? NaN)}, longest ${milliseconds(Math.max(...waits))}; requests meanwhile: 95% within ${milliseconds(percentile(lenses, 0.95) ?? NaN)}, longest ${milliseconds(Math.max(...lenses))}; ${megabytes(usage().peak)}`,
  );
  client.stop();
}
