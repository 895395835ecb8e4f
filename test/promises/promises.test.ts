// Each `released-*.json` holds what a release declared, and what it answered on its project beside this file.
// Objects may gain fields. Nothing in those files may change, but for an answer that was wrong.
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json';
import { createProgram } from '../../server/src/cli/program';
import * as protocol from '../../server/src/protocol';
import { cli, git, repositoryWith, writeFiles } from '../support/on-disk';
import { serve } from '../support/served';
import { PROJECT, SECOND_PROJECT } from './released-project';
import second from './released-342668e.json';
import first from './released-d5d7e0f.json';

const { commands, configuration, views } = manifest.contributes;

/** Each field at any depth, with its type. The wording of a row may change. */
function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => fieldsOf(item, `${path}[]`)))];
  if (typeof value !== 'object' || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${path}.${key}`));
}

describe.each([
  ['d5d7e0f', first, PROJECT],
  ['342668e', second, SECOND_PROJECT],
])('the release %s', (_, released, project) => {
  test('its names, commands and views are there', () => {
    expect(manifest).toMatchObject(released.names);
    expect(commands.map(({ command }) => command)).toEqual(expect.arrayContaining(released.commands));
    expect(views.includeMap.map(({ id }) => id)).toEqual(expect.arrayContaining(released.views));
  });

  test('its settings have the same types, values and defaults', () => {
    expect(configuration.properties).toMatchObject(released.settings);
  });

  test.each(Object.entries(released.flags))('the flags of %j are there', (name, flags) => {
    const program = createProgram();
    const { options } = name === '' ? program : program.commands.find((command) => command.name() === name);
    expect(options.map((option) => option.flags)).toEqual(expect.arrayContaining(flags));
  });

  test.each(released.answers)('include-map $args', async ({ args, status, output, fields = [] }) => {
    const root = repositoryWith(project);
    git(root, 'tag', 'start');
    writeFiles(root, { 'ui/api.h': '/* changed */\n' });
    const now = await cli(root, args.split(' '));
    expect(now.status).toBe(status);
    if (typeof output === 'string') expect(now.stdout).toBe(output);
    else {
      expect(JSON.parse(now.stdout)).toMatchObject(output);
      expect(fieldsOf(JSON.parse(now.stdout))).toEqual(expect.arrayContaining(fields));
    }
  });

  describe('over LSP', () => {
    test('its messages and the commands that they name are there', () => {
      expect(Object.values(protocol).map(({ method }) => method)).toEqual(
        expect.arrayContaining(released.methods),
      );
      expect(protocol.ClientCommand).toMatchObject(released.clientCommands);
    });

    test('each request is answered with the fields that it had', async () => {
      const client = await serve(project, { settings: { compileCommands: 'builds/second' } });
      for (const { method, params, fields } of released.requests) {
        const sent = params && JSON.parse(JSON.stringify(params).replaceAll('ROOT', client.uri('.')));
        const answer = await client.request(method, ...(sent ? [sent] : []));
        expect(fieldsOf(answer), JSON.stringify(params)).toEqual(expect.arrayContaining(fields));
      }
      await client.ready();
      expect(client.all('includeMap/status').at(-1)).toMatchObject({
        phase: 'ready',
        unitCount: 1,
        remarks: expect.any(Array),
      });
      expect(client.all('includeMap/changed')).not.toEqual([]);
    });

    test.each(released.selections)(
      'the stored choice $settings selects $inUse',
      async ({ settings, inUse }) => {
        const choices = await (await serve(project, { settings })).request('includeMap/configurations');
        expect(choices.filter((choice) => choice.inUse).map(({ label }) => label)).toEqual(inUse);
      },
    );
  });
});
