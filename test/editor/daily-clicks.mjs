// As clicks.mjs, for a user who types includes all day and expects the editor to remember.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { session } from './session.mjs';

const crowd = ['fs', 'net'].flatMap((folder) =>
  Array.from({ length: 40 }, (_, index) => [`${folder}/user${index}.c`, '#include "../popular.h"\n']),
);

describe('all day, with no build', () => {
  const step = session({
    files: { 'compile_commands.json': null, 'popular.h': '', ...Object.fromEntries(crowd) },
  });
  const suggestion = (editor, text) =>
    editor.page.locator('.suggest-widget .monaco-list-row', { hasText: text }).first();
  const transformOf = (editor) => editor.graph.locator('svg > g').getAttribute('transform');

  step('a path is completed a folder at a time', async (editor) => {
    await editor.whenActive();
    await editor.open('src/main.c');
    await editor.lens('Includes 4 files').waitFor();
    await editor.typeAtTop('\n');
    await editor.page.keyboard.press('ArrowUp');
    await editor.page.keyboard.type('#include "');
    await suggestion(editor, 'drivers/').click();
    await suggestion(editor, 'lcd.h').click();
    await editor.editor.locator('.view-line', { hasText: /^#include\s"drivers\/lcd\.h"$/ }).waitFor();
    await editor.command('File: Revert File');
  });

  step(
    'a typo is a warning, said once in the hover, and mended from anywhere on its line',
    async (editor) => {
      await editor.typeAtTop('#include "core/schedular.h"\n');
      await editor.editor.locator('.squiggly-warning').waitFor({ state: 'attached' });
      const hover = await editor.hoverOn('schedular.h');
      await hover.getByText('Did you mean "core/scheduler.h"?').waitFor();
      assert.equal((await hover.innerText()).match(/Did you mean/g).length, 1);
      for (const key of ['Escape', 'Home', 'Control+.']) await editor.page.keyboard.press(key);
      await editor.page.locator('.action-widget').getByText('Change to "core/scheduler.h"').waitFor();
      await editor.page.keyboard.press('Enter');
      await editor.token('schedular.h').waitFor({ state: 'detached' });
      await editor.command('File: Revert File');
    },
  );

  step('what was expanded under a file is so again, and not under another', async (editor) => {
    await editor.open('include/drivers/uart.h');
    await editor.clickLens('show tree');
    await editor.expand('Includers', 'log.h');
    await editor.row('Includers', 'main.c').waitFor();
    await editor.open('include/config.h');
    await editor.view('Includers').getByText('of config.h').waitFor();
    await editor.row('Includers', 'log.h').and(editor.page.locator('[aria-expanded=false]')).waitFor();
    await editor.open('include/drivers/uart.h');
    await editor.row('Includers', 'log.h').and(editor.page.locator('[aria-expanded=true]')).waitFor();
    await editor.row('Includers', 'main.c').waitFor();
  });

  step(
    'a picker finds words in any order, and Results keeps them and steps from another sidebar',
    async (editor) => {
      await editor.search('Root Files');
      await editor.pickerRow('user0.c').waitFor();
      await editor.picker.locator('input[type=text]').fill('board.c boards');
      await editor.pickerRow('user0.c').waitFor({ state: 'detached' });
      await editor.picker.getByRole('button', { name: 'Show in Results' }).click();
      await editor.view('Results').getByText('2 with "board.c boards"').waitFor();
      await editor.row('Results', 'cortex').click();
      await editor.viewAction('Results', 'Refresh Results');
      await editor.command('View: Show Explorer');
      await editor.page.locator('.explorer-folders-view').waitFor();
      await editor.page.keyboard.press('F4');
      await editor.whenEditing('host/board.c');
      await editor.page.locator('.explorer-folders-view').waitFor();
    },
  );

  step(
    'a folder of the graph opens at once and folds again, and the zoom survives another tab',
    async (editor) => {
      await editor.open('popular.h');
      await editor.command('Include Map: Show Include Graph');
      await editor.graph.getByRole('button', { name: 'net/ (40 files)' }).click();
      await editor.graph.getByRole('button', { name: 'net/user7.c' }).waitFor();
      await editor.graph.getByRole('button', { name: 'Fold net/' }).click();
      await editor.graph.getByRole('button', { name: 'net/ (40 files)' }).waitFor();
      await editor.graph.locator('svg').press('+');
      const zoom = await transformOf(editor);
      await editor.page.getByRole('tab', { name: /^popular\.h/ }).click();
      await editor.whenEditing('popular.h');
      await editor.page.getByRole('tab', { name: 'Includes: popular.h' }).click();
      await editor.graph.getByRole('button', { name: 'net/ (40 files)' }).waitFor();
      assert.equal(await transformOf(editor), zoom);
    },
  );

  step('a reload brings back the sidebar, the pin, the source, the results and the graph', async (editor) => {
    await editor.open('include/drivers/uart.h');
    await editor.showSidebar();
    await editor.viewAction('Includers', 'Pin This File');
    await editor.command('Include Map: See Header from a Source');
    await editor.pickerRow('main.c').click();
    await editor.view('Includers').getByText('As seen from main.c').waitFor();
    await editor.page.getByRole('tab', { name: 'Includes: popular.h' }).click();
    await editor.reload();
    await editor.view('Includers').getByText('of uart.h · pinned').waitFor();
    await editor.view('Includers').getByText('As seen from main.c').waitFor();
    await editor.row('Includers', 'main.c').waitFor();
    await editor.row('Results', 'cortex').waitFor();
    await editor.graph.getByRole('button', { name: 'net/ (40 files)' }).waitFor();
  });
});
