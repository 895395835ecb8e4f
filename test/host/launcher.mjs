#!/usr/bin/env node
// Takes the arguments that @vscode/test-electron gives desktop VS Code, and runs the same suite in the
// browser-hosted one.
import { openPage } from './browser.mjs';
import { startEditorServer } from '../../scripts/editor-server.mjs';

const LONGEST_RUN_MILLISECONDS = 10 * 60 * 1000;

const args = process.argv.slice(2);
const valueOf = (name) => args.find((argument) => argument.startsWith(`--${name}=`)).slice(name.length + 3);
const folder = args.find((argument) => !argument.startsWith('--'));

const server = await startEditorServer();
const { page, close } = await openPage();
const finished = new Promise((resolve) => {
  setTimeout(resolve, LONGEST_RUN_MILLISECONDS, 124);
  page.exposeFunction('codeAutomationExit', resolve);
});
await page.exposeFunction('codeAutomationLog', (_type, values) => {
  // The workbench's own log comes this way too, with complaints about native modules that it does not need.
  const text = values.join(' ');
  if (process.env.DEBUG || /^(?:ok: |FAILED |\d+ passed)/.test(text)) console.log(text);
});
await page.goto(
  server.urlFor(folder, {
    extensionDevelopmentPath: valueOf('extensionDevelopmentPath'),
    extensionTestsPath: valueOf('extensionTestsPath'),
  }),
);
const status = await finished;
await close();
process.exit(status);
