// As clicks.mjs, for a user whose build is an IDE's project or a Makefile.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'node:test';
import { session } from './session.mjs';

const target = (board) => `<Target><TargetName>${board}</TargetName><uAC6>1</uAC6>
  <TargetOption><TargetArmAds><Cads><VariousControls><IncludePath>..\\include;..\\boards\\${board}</IncludePath>
  </VariousControls></Cads></TargetArmAds></TargetOption>
  <Groups><Group><Files><File><FileType>1</FileType><FilePath>..\\src\\blink.c</FilePath></File></Files></Group></Groups>
</Target>`;

describe('with a Keil project under a Makefile', () => {
  const step = session({
    files: {
      'compile_commands.json': null,
      Makefile: '',
      'make.log': 'gcc -Iboards/one -c src/blink.c\n',
      'mdk/app.uvprojx': `<Project><Targets>${target('one')}${target('two')}</Targets></Project>`,
      'boards/one/pins.h': '',
      'boards/two/pins.h': '',
      'src/blink.c': '#include <pins.h>\n#include <stdint.h>\n',
    },
  });
  const showStatus = (editor) => editor.page.locator('[id="status.languageStatus"]').click();

  step('the status says how to get a database, and a log gives one', async (editor, folder) => {
    await editor.whenActive();
    await editor.open('src/blink.c');
    await showStatus(editor);
    await editor.page.getByText('make -Bnw').waitFor();
    await editor.page.locator('.hover-language-status').getByText('Read Log').click();
    await editor.pickerRow('make.log').click();
    await editor.picker.getByText('Save the compile database').waitFor();
    await editor.picker.getByText('OK', { exact: true }).click();
    const message = editor.page.locator('.notification-toast', { hasText: 'Wrote 1 compile command' });
    await message.getByRole('button', { name: 'Use It' }).click();
    await (await editor.hoverOn('pins.h')).getByText('boards/one/pins.h').waitFor();
    assert.equal(
      JSON.parse(readFileSync(join(folder, 'compile_commands.json'), 'utf8'))[0].file,
      'src/blink.c',
    );
  });

  step('two targets are chosen together, and a hover says where they differ', async (editor) => {
    await editor.command('Include Map: Select Build Configuration');
    await editor.pickerRow('Choose several').click();
    await editor.pickerRow('compile_commands.json').click();
    await editor.pick('mdk one', 'one in mdk');
    await editor.pick('mdk two', 'two in mdk');
    await editor.picker.getByText('OK', { exact: true }).click();
    await showStatus(editor);
    await editor.page.getByText('2 sources may differ').waitFor();
    const popup = editor.page.locator('.monaco-hover', { hasText: 'may differ' });
    for (const title of ['Select', 'Show Why']) {
      const isInSight = await popup
        .getByText(title, { exact: true })
        .evaluate(
          (button) =>
            button.getBoundingClientRect().right <=
            button.closest('.monaco-hover').getBoundingClientRect().right,
        );
      assert.ok(isInSight, `${title} is out of sight`);
    }
    await editor.page.keyboard.press('Escape');
    await (await editor.hoverOn('pins.h')).getByText('boards/two/pins.h in two').waitFor();
  });

  step('the doubts are listed with their advice', async (editor) => {
    await editor.showSidebar();
    await editor.viewMenu('Overview', 'Show What Is Not Known');
    await editor.row('Results', /armclang was not asked/).waitFor();
    await editor.row('Results', /Install it/).waitFor();
  });
});
