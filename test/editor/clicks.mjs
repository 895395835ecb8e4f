// The packaged extension in the browser-hosted VS Code, by keys and clicks. Each wait is an assertion: it
// fails the test if what it names never appears. INCLUDE_MAP_VSCODE=recent takes the newer editor.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, statSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { VERSIONS } from '../../scripts/install-editor.mjs';
import { VSIX } from '../../scripts/paths.mjs';
import { session, version } from './session.mjs';

const ODD_NAME = '$(zap) <img src=x> [a](command:b).c';

test('the package is under 1 MB', () => assert.ok(statSync(VSIX).size < 1_000_000));

describe('in a trusted workspace', () => {
  const step = session({ files: { [ODD_NAME]: '#include "drivers/relay.h"\n' } });

  step('the lens peeks the including lines, and lists the units', async (editor) => {
    await editor.whenActive();
    await editor.open('include/core/log.h');
    await editor.clickLens('Included by 2 files');
    await editor.page.locator('.peekview-widget').getByText('scheduler.c').first().waitFor();
    await editor.page.locator('.peekview-actions .codicon-close').click();
    await editor.clickLens('compiled into 2 of 6 sources');
    await editor.row('Results', 'main.c').waitFor();
  });

  step('the hover has the state, and a link to the includers', async (editor) => {
    const hover = await editor.hoverOn('uart.h');
    await hover.getByText('Not compiled in this build').waitFor();
    await hover.getByText(/^included by \d/).click();
    await editor.view('Includers').getByText('of uart.h').waitFor();
  });

  step('the tree climbs to a source, and a click does not move its root', async (editor) => {
    await editor.expand('Includers', 'log.h');
    await editor.row('Includers', 'main.c').click();
    await editor.whenEditing('src/main.c');
    await editor.page.getByText(/Ln 2, Col/).waitFor();
    await editor.view('Includers').getByText('of uart.h').waitFor();
  });

  step('the tree can be pinned, turned and limited to the build', async (editor) => {
    await editor.open('include/core/log.h');
    await editor.viewAction('Includers', 'Pin This File');
    await editor.open('src/thermostat.c');
    await editor.viewAction('Includers', 'Switch to Includes');
    await editor.row('Includes', 'uart.h').waitFor();
    await editor.viewAction('Includes', 'Show This Build Only');
    await editor.row('Includes', 'uart.h').waitFor({ state: 'detached' });
    await editor.view('Includes').getByText('of log.h · this build · pinned').waitFor();
  });

  step('the include-free list opens the chosen file', async (editor) => {
    await editor.command('Include Map: Show Include-Free Files');
    await editor.picker.getByText('Include-Free Files (3)').waitFor();
    await editor.pick('registers');
    await editor.whenEditing('registers.h');
  });

  step('the overview shows a cycle as a chain', async (editor) => {
    await editor.expand('Overview', 'Cycles');
    await editor.scrollToEnd('Overview');
    await editor.row('Overview', 'event.h → scheduler.h → event.h').waitFor();
    await editor.expand('Overview', 'Cycles');
  });

  step('why gives a chain whose lines open', async (editor) => {
    await editor.open('include/core/events.def');
    await editor.command('Include Map: Why Is This File Included?');
    await editor.pickerRow('The nearest source').waitFor();
    await editor.pick('main.c');
    await editor.row('Results', 'scheduler.h → event.h').click();
    await editor.whenEditing('scheduler.h');
  });

  step('affected sources of the uncommitted changes', async (editor, folder) => {
    appendFileSync(join(folder, 'include/drivers/sensor.h'), '\n');
    await editor.command('Include Map: Show Affected Sources');
    await editor.pickerRow('uncommitted').click();
    await editor.view('Results').getByText('2 sources affected by the uncommitted changes').waitFor();
  });

  step('the costliest includes', async (editor) => {
    await editor.command('Include Map: Show Costliest Includes');
    await editor.row('Results', /log\.h → stdio\.h.*kB to 2 sources/).waitFor();
  });

  step(
    'a name stays text in a list and in the graph, which is saved and opens files',
    async (editor, folder) => {
      await editor.search('Root Files');
      await editor.pickerRow(ODD_NAME).waitFor();
      await editor.page.keyboard.press('Escape');
      await editor.open('include/drivers/relay.h');
      await editor.command('Include Map: Show Include Graph');
      await editor.graph.locator('.node .name').getByText(ODD_NAME).waitFor();
      await editor.graph.getByRole('button', { name: 'SVG' }).click();
      await editor.pickerRow('README.md').waitFor();
      const watcher = watch(folder);
      const saved = new Promise((resolve) =>
        watcher.on(
          'change',
          (_, name) => name === 'relay.h.svg' && statSync(join(folder, name)).size > 0 && resolve(),
        ),
      );
      await editor.picker.getByText('OK', { exact: true }).click();
      await saved.finally(() => watcher.close());
      await editor.graph.getByRole('button', { name: 'src/thermostat.c' }).press('Enter');
      await editor.page
        .locator('.editor-group-container')
        .nth(1)
        .getByRole('tab', { name: 'thermostat.c' })
        .waitFor();
      await editor.command('View: Close All Editor Groups');

      assert.match(readFileSync(join(folder, 'relay.h.svg'), 'utf8'), /^<svg .*&lt;img src=x&gt;/);
    },
  );

  step('the views recover when the server is killed', async (editor, folder) => {
    await editor.row('Overview', /Unused Headers1$/).waitFor();
    execFileSync('pkill', ['-KILL', '-g', String(editor.server.processGroup), '-f', 'dist/server.js']);
    writeFileSync(join(folder, 'spare.h'), '');
    await editor.row('Overview', /Unused Headers2$/).waitFor();
  });

  step(
    'a rename in the Explorer is previewed, updates the includes, and is undone as one',
    async (editor) => {
      await editor.open('src/thermostat.h');
      await editor.rename('thermostat.h', 'control.h');
      await editor.page.getByRole('button', { name: 'Show Preview' }).click();
      await editor.preview.getByText('main.c').waitFor();
      await editor.applyPreview();
      await editor.whenEditing('src/control.h');
      await editor.lens('Included by 2 files').waitFor();
      await editor.open('src/main.c');
      await editor.token('control.h').waitFor();
      await editor.page.locator('.explorer-folders-view').getByText('control.h').click();
      await editor.page.keyboard.press('Control+z');

      await editor.whenEditing('src/thermostat.h');
      await editor.open('src/main.c');
      await editor.token('thermostat.h').waitFor();
    },
  );

  step('the status names the configuration, which can be selected', async (editor) => {
    await editor.page.locator('[id="status.languageStatus"]').click();
    await editor.page.getByText('Build: compile_commands.json').waitFor();
    await editor.page.locator('.hover-language-status').getByText('Select', { exact: true }).click();
    await editor.pickerRow('compile_commands.jsonin use').waitFor();
  });
});

describe('in Restricted Mode', () => {
  const step = session({ trusted: false });

  step('the map works, and no compiler is asked', async (editor) => {
    // The recent editor starts in Restricted Mode without asking.
    if (version === VERSIONS.oldest)
      await editor.page.getByRole('button', { name: /^No, I don't trust/ }).click();
    await editor.whenActive();
    await editor.open('include/core/units.h');
    await editor.lens('Included by 6 files').waitFor();
    await editor.page.locator('[id="status.languageStatus"]').click();
    await editor.page.getByText('cc was not asked: the workspace is not trusted').waitFor();
  });
});
