// As clicks.mjs, for a user who starts from a source and works through answers.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'node:test';
import { session } from './session.mjs';

describe('from a source, with a database', () => {
  const twice = '#include "config.h"\n#include "config.h"\n';
  const step = session({ files: { 'src/twice.c': twice, 'vendor/twice.c': twice } });

  step(
    'the lens opens what the compiler did, and a skipped header leads to where it was read',
    async (editor) => {
      await editor.whenActive();
      await editor.open('src/main.c');
      await editor.lens(/files in all, [\d.]+ kB$/).waitFor();
      await editor.clickLens('Includes 4 files');
      await editor.expand('Includes', /^thermostat\.h/);
      await editor.row('Includes', /units\.h.*already read/).click();
      await editor.whenEditing('.h');
    },
  );

  step('the tree turns by itself, until the user chooses', async (editor) => {
    await editor.open('include/core/log.h');
    await editor.view('Includers').getByText('of log.h').waitFor();
    await editor.open('src/thermostat.c');
    await editor.view('Includes').getByText('of thermostat.c').waitFor();
    await editor.viewAction('Includes', 'Switch to Includers');
    await editor.open('src/main.c');
    await editor.view('Includers').getByText('Nothing includes main.c').waitFor();
    await editor.viewMenu('Includers', 'Choose Direction Automatically');
    await editor.view('Includes').getByText('of main.c').waitFor();
  });

  step('a header is seen from a source, until the lens clears that', async (editor) => {
    await editor.open('include/core/log.h');
    await editor.clickLens('see from a source');
    await editor.pickerRow('main.c').click();
    await editor.lens('seen from main.c').waitFor();
    await (await editor.hoverOn('uart.h')).getByText('Not compiled in main.c').waitFor();
    await editor.page.keyboard.press('Escape');
    await editor.clickLens('seen from main.c');
    await editor.lens('see from a source').waitFor();
  });

  step('an answer stays, is stepped through, and says when it is out of date', async (editor, folder) => {
    const results = editor.view('Results');
    await editor.clickLens('compiled into 2 of');
    await editor.row('Results', 'scheduler.c').click();
    await editor.whenEditing('scheduler.c');
    await editor.page.keyboard.press('F4');
    await editor.whenEditing('main.c');
    await editor.viewAction('Results', 'Go to Previous Result');
    await editor.whenEditing('scheduler.c');
    writeFileSync(join(folder, 'src/drivers/relay.c'), '#include "core/log.h"\n');
    await results.getByText('Files have changed').waitFor();
    await editor.viewAction('Results', 'Refresh Results');
    await results.getByText('log.h is compiled into 3 sources').waitFor();
  });

  step('a list is sent to Results and copied, and an earlier answer comes back', async (editor) => {
    await editor.search('Root Files');
    await editor.picker.getByRole('button', { name: 'Show in Results' }).click();
    await editor.row('Results', 'Sources').waitFor();
    await editor.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await editor.viewMenu('Results', 'Copy Results');
    await editor.viewAction('Results', 'Show Recent Results');
    await editor.pickerRow('compiled into 3 sources').click();
    await editor.row('Results', 'relay.c').waitFor();
    assert.match(
      await editor.page.evaluate('navigator.clipboard.readText()'),
      /^Root Files[^]*\nSources \(\d+\):\n[^]*\nsrc\/main\.c\n/,
    );
  });

  step('a quick fix silences a problem', async (editor) => {
    await editor.open('src/twice.c');
    await editor.editor.locator('.squiggly-warning').waitFor({ state: 'attached' });
    await editor.editor.locator('.view-line').nth(1).getByText('config.h').click();
    await editor.page.keyboard.press('Control+.');
    await editor.page.locator('.action-widget').getByText('Ignore "duplicate" on this line').waitFor();
    await editor.page.keyboard.press('ArrowDown');
    await editor.page.keyboard.press('Enter');
    await editor.token('include-map:').waitFor();
    await editor.editor.locator('.squiggly-warning').waitFor({ state: 'detached' });
  });

  step('the rules file silences a folder', async (editor, folder) => {
    await editor.open('vendor/twice.c');
    await editor.editor.locator('.squiggly-warning').waitFor({ state: 'attached' });
    const ignore = [{ paths: 'vendor', codes: ['duplicate'] }];
    writeFileSync(join(folder, '.include-map.json'), JSON.stringify({ ignore }));
    await editor.editor.locator('.squiggly-warning').waitFor({ state: 'detached' });
  });

  step('a missing include says where it was looked for', async (editor) => {
    await editor.open('src/thermostat.c');
    await editor.typeAtTop('#include "nowhere.h"\n');
    await editor.editor.locator('.squiggly-warning').waitFor({ state: 'attached' });
    const hover = await editor.hoverOn('nowhere.h');
    await hover.getByText(/^\d+ more$/).click();
    await editor.row('Results', 'Not in boards/host').waitFor();
  });
});

describe('from a source, with no configuration', () => {
  const app = (name) => ({
    [`examples/${name}/application/inc/app.h`]: '#include "../../../common.h"\n',
    [`examples/${name}/application/src/app.c`]: '#include "app.h"\n',
  });
  const others = {
    'examples/common.h': '',

    'src/vms.c': '#ifdef __VMS\n#include <starlet.h>\n#endif\n',
  };
  const step = session({
    files: { 'compile_commands.json': null, ...app('blink'), ...app('uart'), ...others },
  });

  step('a guess opens to its other candidates, which can be told apart', async (editor) => {
    await editor.whenActive();
    await editor.open('examples/blink/application/src/app.c');
    await editor.clickLens('Includes 1 file');
    await editor.expand('Includes', /^app\.hblink · likeliest of 2 files/);
    await editor.expand('Includes', /^1 other file/);
    await editor.row('Includes', /^app\.huart/).waitFor();
  });

  step('the graph tells files of one name apart', async (editor) => {
    await editor.open('examples/common.h');
    await editor.command('Include Map: Show Include Graph');
    for (const place of ['blink', 'uart'])
      await editor.graph.locator('.node', { hasText: 'app.h' }).getByText(place, { exact: true }).waitFor();
    await editor.command('View: Close All Editor Groups');
  });

  step("another platform's names stand apart", async (editor) => {
    await editor.expand('Overview', 'Unresolved');
    await editor.row('Overview', 'For other platforms1').waitFor();
  });

  step('a rename offers the guessed edits, and lists what is left until it is undone', async (editor) => {
    await editor.open('examples/blink/application/inc/app.h');
    await editor.rename('app.h', 'blink.h');
    await editor.page.getByRole('button', { name: 'Show Preview' }).click();
    await editor.preview.locator('.monaco-list-row', { hasText: 'app.c' }).getByRole('checkbox').check();
    await editor.applyPreview();
    await editor.view('Results').getByText('What moving app.h may break').waitFor();
    assert.equal(await editor.row('Results', 'Probably mean it').count(), 0);
    await editor.row('Results', /app\.c:1.*may mean/).click();
    await editor.whenEditing('uart/application/src/app.c');
    await editor.command('File: Reveal Active File in Explorer View');
    const explorer = editor.page.locator('.explorer-folders-view');
    await explorer.locator('.monaco-list-row.focused', { hasText: 'app.c' }).waitFor();
    // Rows of an Explorer that is still filling in move away under a click.
    const opened = editor.editor.and(editor.page.locator('[data-uri$="inc/blink.h"]'));
    for (let tries = 0; tries < 10 && !(await opened.isVisible()); tries++) {
      await explorer.getByText('blink.h').click();
      await opened.waitFor({ timeout: 2000 }).catch(() => undefined);
    }
    await editor.page.keyboard.press('Control+z');
    await editor.whenEditing('inc/app.h');
    await editor.showSidebar();
    await editor.view('Results').waitFor();
    await editor.view('Results').getByText('What moving app.h may break').waitFor({ state: 'detached' });
  });

  step('an ambiguous include is settled from its hover', async (editor, folder) => {
    await editor.open('src/drivers/relay.c');
    await (await editor.hoverOn('board.h')).getByText('Choose…').click();
    await editor.pickerRow('boards/host').click();
    await editor.row('Includes', /^board\.hboards\/host/).waitFor();
    assert.match(readFileSync(join(folder, '.vscode/settings.json'), 'utf8'), /"boards\/host"/);
  });
});
