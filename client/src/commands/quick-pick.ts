import * as vscode from 'vscode';
import { formatNumber, messageOf } from '../../../server/src/core/text';
import { matcherFor, withoutEmptyHeadings } from './matching';

/** A quick pick draws `$(name)` as an icon unless it is escaped. */
export function withoutIcons(text: string): string {
  return text.replace(/\$\((?=[\w-]+(?:~\w+)?\))/g, '\\$&');
}

export interface Choice extends vscode.QuickPickItem {
  /** What the typed words are looked for in, if more than the label. */
  readonly searchText?: string;
}

export interface Content<Item> {
  readonly items: readonly Item[];
  readonly title?: string;
  readonly placeholder?: string;
  /** A button's tooltip, and what it does with the typed text. The picker then closes. */
  readonly button?: { readonly tooltip: string; readonly run: (typed: string) => unknown };
}

export interface PickOptions<Item> {
  readonly title: string;
  /** Shown while the content is on its way. */
  readonly first?: readonly Item[];
  readonly many?: boolean;
}

/** Every key sends the shown items to the window. */
const MOST_SHOWN = 500;

/** Opens at once, and is busy until the content comes. Closing it cancels `load`, and gives undefined. */
export function pick<Item extends Choice>(
  { title, first = [], many = false }: PickOptions<Item>,
  load: (token: vscode.CancellationToken) => Promise<Content<Item>>,
): Promise<readonly Item[] | undefined> {
  const picker = vscode.window.createQuickPick<Item>();
  const cancellation = new vscode.CancellationTokenSource();
  let all = first;
  const show = (selected = picker.selectedItems): void => {
    const kept = many ? selected : [];
    picker.items = shownOf(all, kept, picker.value);
    if (many) picker.selectedItems = kept;
  };
  Object.assign(picker, {
    title,
    placeholder: 'Reading the workspace…',
    busy: true,
    canSelectMany: many,
    sortByLabel: false,
  });
  picker.onDidChangeValue(() => show());
  show();
  picker.show();
  load(cancellation.token).then(
    ({ items, button, ...texts }) => {
      if (cancellation.token.isCancellationRequested) return;
      const buttons = button
        ? [{ iconPath: new vscode.ThemeIcon('list-tree'), tooltip: button.tooltip }]
        : [];
      Object.assign(picker, {
        title: texts.title ?? title,
        placeholder: texts.placeholder ?? 'Type a path, or words of it',
        busy: false,
        buttons,
      });
      all = items.map((item) => Object.assign(item, { alwaysShow: true }));
      show(all.filter(({ picked }) => picked));
      picker.onDidTriggerButton(() => {
        const { value } = picker;
        picker.hide();
        button?.run(value);
      });
    },
    (error: unknown) => {
      if (cancellation.token.isCancellationRequested) return;
      picker.hide();
      void vscode.window.showErrorMessage(`Include Map: ${messageOf(error)}`);
    },
  );
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      if (many ? picker.busy : picker.selectedItems.length === 0) return;
      resolve(picker.selectedItems);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      cancellation.cancel();
      picker.dispose();
    });
  });
}

/** The ticked items stay in the list whatever is typed, since leaving it would untick them. */
function shownOf<Item extends Choice>(all: readonly Item[], ticked: readonly Item[], typed: string): Item[] {
  const { Separator } = vscode.QuickPickItemKind;
  const [matches, isTicked] = [matcherFor(typed), new Set(ticked)];
  const fits = (item: Item): boolean => item.kind === Separator || matches(item.searchText ?? item.label);
  const found = withoutEmptyHeadings(all.filter(fits), ({ kind }) => kind === Separator);
  const shown = found.slice(0, MOST_SHOWN);
  const isShown = new Set(shown);
  const rest = found.length - shown.length;
  // A separator is drawn on the item after it.
  if (rest > 0)
    shown.splice(-1, 0, { kind: Separator, label: `${formatNumber(rest)} more: type to narrow` } as Item);
  return [...shown, ...[...isTicked].filter((item) => !isShown.has(item))];
}
