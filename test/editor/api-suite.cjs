// Runs inside the extension host of a real VS Code, on a copy of the sample project.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const vscode = require('vscode');

const GIVE_UP_MILLISECONDS = 60_000;
const uri = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
const relative = (target) => vscode.workspace.asRelativePath(target);
const at = (line) => new vscode.Position(line - 1, 12);
const extension = () => vscode.extensions.getExtension('c-include-map.c-include-map');

async function provide(provider, name, ...args) {
  await vscode.workspace.openTextDocument(uri(name));
  return vscode.commands.executeCommand(`vscode.execute${provider}Provider`, uri(name), ...args);
}

const lens = async (name) => (await provide('CodeLens', name))[0]?.command.title;
const targets = async (name, line) =>
  (await provide('Definition', name, at(line))).map((link) => relative(link.targetUri));
const problems = (name) => vscode.languages.getDiagnostics(uri(name)).map(({ code }) => code);

/** Watcher events and diagnostics come in their own time, so this asks again after each answer of the server. */
async function eventually(read, expected) {
  const deadline = Date.now() + GIVE_UP_MILLISECONDS;
  for (;;) {
    try {
      await extension().exports.whenReady();
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise(setImmediate);
    }
  }
}

async function whileTyped(name, text, check) {
  const editor = await vscode.window.showTextDocument(uri(name));
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), text));
  await check(editor.document);
  await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
}

const setSetting = (key, value) =>
  vscode.workspace.getConfiguration('includeMap').update(key, value, vscode.ConfigurationTarget.Workspace);

const tests = {
  async 'every command of the manifest exists'() {
    const known = await vscode.commands.getCommands();
    assert.deepEqual(
      extension().packageJSON.contributes.commands.filter(({ command }) => !known.includes(command)),
      [],
    );
  },

  async 'headers and other included files have a lens, and other languages none'() {
    await eventually(() => lens('include/core/units.h'), 'Included by 6 files');
    await eventually(() => lens('include/core/events.def'), 'Included by 2 files');
    assert.equal(await lens('README.md'), undefined);
  },

  async 'hover, definition and references'() {
    const hovers = await provide('Hover', 'src/main.c', at(2));
    assert.match(
      hovers
        .map(({ contents }) => contents[0].value)
        .sort()
        .join('\n'),
      /^Adds .*\nUsed for .*\n.*include\/core\/log\.h.*included by 2 files/,
    );
    assert.deepEqual(await targets('src/main.c', 2), ['include/core/log.h']);
    assert.deepEqual(
      (await provide('Reference', 'src/main.c', at(2))).map((location) => relative(location.uri)),
      ['src/core/scheduler.c', 'src/main.c'],
    );
  },

  async "completion gives way to another extension's"() {
    const labels = async () =>
      (await provide('CompletionItem', 'src/main.c', new vscode.Position(1, 15), '/')).items.map(
        ({ label }) => label,
      );
    assert.ok((await labels()).includes('scheduler.h'));
    const other = vscode.languages.registerCompletionItemProvider(
      'c',
      { provideCompletionItems: () => [{ label: 'theirs.h' }] },
      '/',
    );
    assert.deepEqual(await labels().finally(() => other.dispose()), ['theirs.h']);
  },

  async 'an unsaved include counts until it is thrown away'() {
    await whileTyped('src/main.c', '#include "drivers/lcd.h"\n', () =>
      eventually(() => lens('include/drivers/lcd.h'), 'Included by 1 file'),
    );
    await eventually(() => lens('include/drivers/lcd.h'), 'Included by no files');
  },

  async 'folders that other programs create and delete'() {
    fs.mkdirSync(uri('tools/demo').fsPath, { recursive: true });
    fs.writeFileSync(uri('tools/demo/show.c').fsPath, '#include "drivers/lcd.h"\n');
    await eventually(() => lens('include/drivers/lcd.h'), 'Included by 1 file');
    fs.rmSync(uri('tools').fsPath, { recursive: true });
    await eventually(() => lens('include/drivers/lcd.h'), 'Included by no files');
  },

  async 'diagnostics and their quick fixes'() {
    const text = '#include "Config.h"\n#include "thermostat.h"\n#include "relay.h"\n';
    await whileTyped('src/main.c', text, async (document) => {
      await eventually(() => problems('src/main.c'), ['spelling', 'missing', 'duplicate']);
      const [fix] = await provide('CodeAction', 'src/main.c', document.lineAt(2).range, 'quickfix');
      await vscode.workspace.applyEdit(fix.edit);
      assert.equal(document.lineAt(2).text, '#include "drivers/relay.h"');
      await eventually(() => problems('src/main.c'), ['spelling', 'duplicate']);
    });
    const breaches = '#include "drivers/relay.h"\n#include "../../boards/cortex/board.h"\n';
    await whileTyped('src/core/scheduler.c', breaches, () =>
      eventually(() => problems('src/core/scheduler.c'), ['forbidden', 'guard-collision']),
    );
    await vscode.window.showTextDocument(uri('include/core/event.h'));
    await eventually(() => problems('include/core/event.h'), ['cycle', 'unneeded']);
  },

  async 'settings turn on cost hints'() {
    await setSetting('inlayHints.cost', true);
    await eventually(
      async () =>
        (await provide('InlayHint', 'src/main.c', new vscode.Range(0, 0, 9, 0))).map(
          ({ position }) => position.line,
        ),
      [1, 2, 3],
    );
  },

  async 'a change of the compile database'() {
    const path = uri('compile_commands.json').fsPath;
    fs.writeFileSync(path, fs.readFileSync(path, 'utf8').replaceAll('-Iboards/host', '-Iboards/cortex'));
    await eventually(() => targets('src/drivers/relay.c', 3), ['boards/cortex/board.h']);
  },

  async 'a killed server comes back'() {
    const server = process
      ._getActiveHandles()
      .find(({ spawnargs }) => spawnargs?.some((argument) => /dist.server\.js$/.test(argument)));
    await new Promise((resolve) => server.once('exit', resolve).kill('SIGKILL'));
    await eventually(() => lens('include/core/units.h'), 'Included by 6 files');
  },
};

exports.run = async () => {
  await extension().activate();
  let failed = 0;
  for (const [name, test] of Object.entries(tests)) {
    await test().then(
      () => console.log(`ok: ${name}`),
      (error) => console.log(`FAILED (${++failed}): ${name}\n${error.stack}`),
    );
  }
  console.log(`${Object.keys(tests).length - failed} passed, ${failed} failed`);
  assert.equal(failed, 0);
};
