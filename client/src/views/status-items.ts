import * as vscode from 'vscode';
import { C_LANGUAGES } from '../../../server/src/core/files/file-kinds';
import { countOf, shorten } from '../../../server/src/core/text';
import { ClientCommand, type Status } from '../../../server/src/protocol';
import type { Server } from '../server';

interface Row {
  readonly text: string;
  readonly detail?: string;
  readonly command?: vscode.Command;
  readonly isBusy?: boolean;
  readonly isWarning?: boolean;
}

/** VS Code does not wrap a row, so a longer one would push its button out of sight. */
const LONGEST_ROW = 52;

/** By the id that gives their order. One with no row is hidden. */
const ITEMS: Readonly<Record<string, [name: string, rowOf: (server: Server) => Row | undefined]>> = {
  'includeMap.1-index': ['Include Map', indexRow],
  'includeMap.2-build': ['Include Map Configuration', ({ status }) => buildRow(status)],
  'includeMap.2-doubts': ['Include Map Unknowns', ({ status }) => doubtsRow(status)],
  'includeMap.2-remarks': ['Include Map Remarks', ({ status }) => remarksRow(status)],
  'includeMap.3-viewpoint': ['Include Map Source', ({ status }) => sourceRow(status)],
};

export function createStatusItems(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    ...Object.entries(ITEMS).flatMap(([id, [name, rowOf]]) => {
      const item = vscode.languages.createLanguageStatusItem(id, []);
      item.name = name;
      const update = (): void => show(item, rowOf(server));
      update();
      return [item, server.onDidChangeStatus(update)];
    }),
  );
}

/** What does not fit is in the button's tooltip. */
function show(item: vscode.LanguageStatusItem, row: Row | undefined): void {
  item.selector = row ? C_LANGUAGES.map((language) => ({ language })) : [];
  if (!row) return;
  const { text, detail, command, isBusy = false, isWarning } = row;
  const room = command ? LONGEST_ROW : Infinity;
  item.text = shorten(text, room);
  item.detail = detail && room - text.length > 8 ? shorten(detail, room - text.length) : undefined;
  item.command = command && { tooltip: detail ? `${text}: ${detail}` : text, ...command };
  item.busy = isBusy;
  item.severity = vscode.LanguageStatusSeverity[isWarning ? 'Warning' : 'Information'];
}

function indexRow({ status, isStopped }: Server): Row {
  const idle = isStopped ? 'not running' : 'starting';
  const soFar = status?.phase === 'indexing' ? 'indexing, so far ' : '';
  return {
    text: `Include Map: ${status ? soFar + countOf(status.fileCount, 'file') : idle}`,
    detail: status?.phase === 'building' ? 'reading the build' : undefined,
    command: isStopped
      ? { title: 'Restart', command: 'includeMap.reindex' }
      : { title: 'Show Log', command: 'includeMap.showLog' },
    isBusy: !isStopped && status?.phase !== 'ready',
    isWarning: isStopped,
  };
}

/** The configuration in use or, with none, how to get one. */
function buildRow(status: Status | undefined): Row {
  const select = { title: 'Select', command: ClientCommand.selectConfiguration };
  if (status?.configuration) {
    const detail = status.unitCount > 0 ? countOf(status.unitCount, 'compile command') : undefined;
    return { text: `Build: ${status.configuration}`, detail, command: select };
  }
  const text = 'No build is known';
  if (status?.hasMakefile) {
    const tooltip = 'Make a database from that log or, if make never ends, from a clean make -w V=1';
    const command = { title: 'Read Log', tooltip, command: ClientCommand.databaseFromLog };
    return { text, detail: 'run make -Bnw V=1 > make.log', command };
  }
  const detail = status?.offeredProjects
    ? `${countOf(status.offeredProjects, 'project')} to choose from`
    : 'search paths are guessed';
  return { text, detail, command: select };
}

function doubtsRow(status: Status | undefined): Row | undefined {
  return (
    status?.doubts && {
      text: `${countOf(status.doubts.unitCount, 'source')} may differ from the compiler`,
      detail: status.doubts.first,
      command: { title: 'Show Why', command: ClientCommand.showDoubts },
    }
  );
}

function remarksRow(status: Status | undefined): Row | undefined {
  return status?.remarks.length ? { text: status.remarks.join('; ') } : undefined;
}

function sourceRow(status: Status | undefined): Row | undefined {
  if (status?.viewpoint === undefined) return undefined;
  const command = { title: 'Clear', command: ClientCommand.clearViewpoint };
  return { text: `Headers are seen from ${status.viewpoint}`, command };
}
