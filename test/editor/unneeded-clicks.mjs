// As clicks.mjs, for a user who cleans up includes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'node:test';
import { session } from './session.mjs';

describe('with includes that can go', () => {
  const step = session({
    files: {
      'src/a.h': '#pragma once\nint alpha(void);\n',
      'src/top.h': '#pragma once\n#include "a.h"\nint top(void);\n',
      'src/lean.h': '#pragma once\nword_t lean(void);\n',
      'src/word.h': '#pragma once\ntypedef int word_t;\n',
      'src/wide.h': '#pragma once\n#include "word.h"\nint wide(void);\n',
      'src/one.c':
        '#include "wide.h"\n#include "lean.h"\n\nint one(void)\n{\n    return wide() + lean();\n}\n',
      'src/two.c': '#include "wide.h"\n\nint two(void)\n{\n    return wide() + strlen("");\n}\n',
      'src/user.c':
        '#include <math.h>\n#include "top.h"\n\nint user(void)\n{\n    return top() + alpha();\n}\n',
    },
  });
  const quickFix = async (editor, token, title) => {
    await editor.token(token).click();
    await editor.command('Quick Fix...');
    await editor.page.locator('.action-widget .monaco-list-row', { hasText: title }).waitFor();
    await editor.page.keyboard.press('Enter');
  };

  step('a name in the hover leads to its first use', async (editor) => {
    await editor.whenActive();
    await editor.open('src/user.c');
    const hover = await editor.hoverOn('top.h');
    await hover.locator('p', { hasText: 'Used for' }).getByText('top', { exact: true }).click();
    await editor.page.getByText('Ln 6, Col 12').waitFor();
  });

  step('the list has the lines, and a faded one goes by a quick fix', async (editor) => {
    await editor.command('Include Map: Show Unneeded Includes');
    await editor.pickerRow('In the workspace').click();
    await editor.row('Results', /<math\.h>.*saves/).click();
    await editor.editor.locator('.squiggly-inline-unnecessary').first().waitFor();
    await quickFix(editor, 'math.h', 'Remove the unneeded include');
    await editor.token('math.h').waitFor({ state: 'detached' });
  });

  step('the hover on a faded line says once that it is not needed', async (editor) => {
    await editor.open('include/core/event.h');
    await editor.editor.locator('.squiggly-inline-unnecessary').first().waitFor();
    const hover = await editor.hoverOn('scheduler.h');
    await hover.getByText(/^(?:Adds|Al\w+ included)/).waitFor();
    assert.equal((await hover.innerText()).match(/not needed/gi).length, 1);
  });

  step(
    "a header's line moves down into the source that relies on it, through a preview and unsaved",
    async (editor, folder) => {
      await editor.open('src/top.h');
      await (await editor.hoverOn('a.h')).getByText('user.c relies on it').waitFor();
      await quickFix(editor, 'a.h', 'Move "a.h" into user.c');
      await editor.preview.getByText('user.c').waitFor();
      await editor.token('a.h').waitFor();
      await editor.applyPreview();
      await editor.page.locator('.tab.dirty', { hasText: 'top.h' }).waitFor();
      await editor.open('src/user.c');
      await editor.token('"a.h"').waitFor();
      assert.match(readFileSync(join(folder, 'src/top.h'), 'utf8'), /a\.h/);
      assert.match(readFileSync(join(folder, 'src/user.c'), 'utf8'), /math\.h/);
    },
  );

  step('a name that nothing declares gets its include by a quick fix', async (editor) => {
    await editor.open('src/two.c');
    await quickFix(editor, 'strlen', 'Add #include <string.h> for strlen');
    await editor.token('string.h').waitFor();
  });

  step('the headers that do not compile alone are listed', async (editor) => {
    await editor.command('Include Map: Show Headers That Do Not Compile Alone');
    await editor.pickerRow('In the workspace').click();
    await editor.row('Results', /lean\.h.*needs word_t/).waitFor();
  });

  step('a step of the plan is made through the preview', async (editor) => {
    await editor.open('include/core/scheduler.h');
    await editor.command('Include Map: Reduce Rebuilds');
    await editor.pickerRow('In scheduler.h').click();
    await editor.row('Results', /Make this step/).click();
    await editor.preview.getByText('scheduler.c').waitFor();
    await editor.applyPreview();
    await editor.page.locator('.tab.dirty', { hasText: 'scheduler.c' }).waitFor();
  });

  step('a rename says that its includers are not saved, and saves them when told to', async (editor) => {
    await editor.open('src/a.h');
    await editor.rename('a.h', 'alpha.h');
    await editor.page.getByRole('button', { name: 'Show Preview' }).click();
    await editor.applyPreview();
    const message = editor.page.locator('.notification-toast', {
      hasText: 'updated in 1 file, but not saved',
    });
    await message.getByRole('button', { name: 'Save' }).click();
    await editor.page.locator('.tab.dirty', { hasText: 'user.c' }).waitFor({ state: 'detached' });
    await editor.page.locator('.tab.dirty', { hasText: 'top.h' }).waitFor();
  });
});
