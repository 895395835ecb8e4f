// Drives the browser-hosted VS Code as a user does: by keys and clicks.
import { openPage } from '../host/browser.mjs';
import { startEditorServer } from '../../scripts/editor-server.mjs';
import { VSIX } from '../../scripts/paths.mjs';

/** Installs the packaged extension and opens a folder. */
export async function openWorkbench(folder, { size, ...options } = {}) {
  const settings = {
    'editor.minimap.enabled': false,
    'editor.hover.delay': 100,
    'window.dialogStyle': 'custom',
    ...options.settings,
  };
  const server = await startEditorServer({ vsix: VSIX, ...options, settings });
  const { page, close } = await openPage(size);
  page.setDefaultTimeout(Number(process.env.INCLUDE_MAP_WAIT_SECONDS ?? 60) * 1000);
  await page.goto(server.urlFor(folder));
  await page.locator('.monaco-workbench .statusbar').waitFor();
  return new Workbench(page, server, close);
}

class Workbench {
  constructor(page, server, closeBrowser) {
    Object.assign(this, { page, server, closeBrowser });
    this.picker = page.locator('.quick-input-widget');
    this.preview = page.locator('.bulk-edit-panel');
    this.editor = page.locator('.editor-group-container.active .editor-instance > .monaco-editor');
  }

  async close() {
    await this.closeBrowser();
    this.server.stop();
  }

  /** Resolves when the extension has been activated. */
  whenActive() {
    return this.page.locator('.activitybar [aria-label^="Include Map"]').first().waitFor();
  }

  pickerRow(text) {
    return this.picker.locator('.monaco-list-row').filter({ hasText: text }).first();
  }

  async pick(typed, shown = typed) {
    await this.picker.locator('input[type=text]').fill(typed);
    await this.pickerRow(shown).click();
    // Left where it is, the pointer would call up tooltips that cover what comes next.
    await this.page.mouse.move(0, 0);
  }

  /** A view that takes the focus late closes the palette. It is then opened once more, as a user would. */
  async pickFromPalette(typed, shown) {
    await this.page.keyboard.press('F1');
    try {
      await this.pick(typed, shown);
    } catch (error) {
      if (await this.picker.isVisible()) throw error;
      await this.page.keyboard.press('F1');
      await this.pick(typed, shown);
    }
  }

  async command(title) {
    await this.pickFromPalette(`>${title}`, title);
  }

  async open(path) {
    const name = path.split('/').at(-1);
    await this.pickFromPalette(path, path.includes('/') ? name + path.slice(0, -name.length - 1) : name);
    await this.whenEditing(path);
  }

  whenEditing(path) {
    return this.editor.and(this.page.locator(`[data-uri$="${path}"]`)).waitFor();
  }

  /** Renames the active file in the Explorer. */
  async rename(name, newName) {
    await this.command('File: Reveal Active File in Explorer View');
    const row = this.page.locator('.explorer-folders-view .monaco-list-row.focused', { hasText: name });
    const input = this.page.locator('.explorer-folders-view input');
    // An Explorer that is still filling in drops the key.
    for (let tries = 0; tries < 30 && !(await input.isVisible()); tries++) {
      await row.press('F2');
      await input.waitFor({ timeout: 2000 }).catch(() => undefined);
    }
    await input.fill(newName);
    await this.page.keyboard.press('Enter');
  }

  async applyPreview() {
    await this.preview.locator('.monaco-list-row').first().waitFor();
    await this.preview.getByRole('button', { name: 'Apply' }).click();
  }

  async setTheme(name) {
    await this.command('Preferences: Color Theme');
    await this.picker.locator('input[placeholder*="Color Theme"]').waitFor();
    await this.pick(name);
    await this.picker.waitFor({ state: 'hidden' });
  }

  async showSidebar() {
    if (!(await this.view('Overview').isVisible()))
      await this.page.locator('.activitybar [aria-label^="Include Map"]').first().click();
  }

  view(title) {
    return this.page
      .locator('.sidebar .pane')
      .filter({ has: this.page.locator('h3.title', { hasText: title }) });
  }

  /** A view draws only the rows that fit in it. */
  async scrollToEnd(view) {
    await this.view(view).locator('.monaco-list').press('End');
  }

  row(view, text) {
    return this.view(view).locator('.monaco-list-row').filter({ hasText: text }).first();
  }

  expand(view, text) {
    return this.row(view, text).locator('.monaco-tl-twistie').click();
  }

  async viewAction(view, title) {
    await this.view(view).hover();
    await this.view(view).locator(`.actions [aria-label^="${title}"]`).click();
  }

  /** For an action in the view's "…" menu. */
  async viewMenu(view, title) {
    await this.viewAction(view, 'More Actions');
    const item = this.page.getByRole('menuitem', { name: title });
    await item.hover();
    await this.page.keyboard.press('Enter');
  }

  /** Opens a section of the Overview as a searchable list. */
  async search(section) {
    await this.showSidebar();
    const row = this.row('Overview', section);
    await row.hover();
    await row.locator('.actions .codicon-search').click();
  }

  /** The window's state is saved before it goes, which the browser's own reload does not wait for. */
  async reload() {
    // A webview that has the focus would keep the palette's key.
    await this.page.locator('.sidebar .composite.title h2').click();
    await Promise.all([
      this.page.waitForEvent('load'),
      this.command('Developer: Reload Window').catch(() => undefined),
    ]);
    await this.whenActive();
  }

  lens(text) {
    return this.editor.locator('.codelens-decoration').getByText(text).first();
  }

  /** A file that is opened again first shows its last lenses as plain text, which takes no click. */
  clickLens(text) {
    return this.editor.locator('.codelens-decoration a').filter({ hasText: text }).first().click();
  }

  token(text) {
    return this.editor.locator('.view-line span span', { hasText: text }).first();
  }

  async hoverOn(text) {
    await this.page.keyboard.press('Escape');
    await this.token(text).click();
    // A pointer that leaves the editor closes a hover, so it leaves first.
    await this.page.mouse.move(0, 0);
    for (const key of ['Control+k', 'Control+i']) await this.page.keyboard.press(key);
    return this.page.locator('.monaco-hover:visible').first();
  }

  async typeAtTop(text) {
    await this.editor.locator('.view-line').first().click();
    await this.page.keyboard.press('Control+Home');
    await this.page.keyboard.insertText(text);
  }

  get graph() {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }
}
