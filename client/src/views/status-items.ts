import * as vscode from 'vscode';
import { C_LANGUAGES } from '../../../server/src/core/files/file-kinds';
import { countOf } from '../../../server/src/core/text';
import type { Server } from '../server';

/** Two language status items: how far indexing is, and which build configuration is in use. */
export function createStatusItems(server: Server): vscode.Disposable {
  const selector = C_LANGUAGES.map((language) => ({ language }));
  const index = vscode.languages.createLanguageStatusItem('includeMap.1-index', selector);
  const build = vscode.languages.createLanguageStatusItem('includeMap.2-build', selector);
  index.name = 'Include Map';
  build.name = 'Include Map Configuration';
  build.command = {
    title: 'Select',
    tooltip: 'Select Build Configuration',
    command: 'includeMap.selectConfiguration',
  };

  const update = (): void => {
    const { status, isStopped } = server;
    index.busy = !isStopped && status?.phase !== 'ready';
    index.severity = isStopped
      ? vscode.LanguageStatusSeverity.Warning
      : vscode.LanguageStatusSeverity.Information;
    index.command = isStopped
      ? { title: 'Restart', command: 'includeMap.reindex' }
      : { title: 'Show Log', command: 'includeMap.showLog' };
    if (!status) index.text = isStopped ? 'Include Map: not running' : 'Include Map: starting';
    else
      index.text = `Include Map: ${status.phase === 'indexing' ? 'indexing, so far ' : ''}${countOf(status.fileCount, 'file')}`;
    index.detail = status?.phase === 'building' ? 'running the units' : undefined;
    build.text = status?.configuration ? `Includes from ${status.configuration}` : 'Includes are guessed';
    const units = status?.unitCount ? [countOf(status.unitCount, 'unit')] : [];
    build.detail = status?.configuration
      ? [...units, ...status.remarks].join('; ')
      : 'add a compile_commands.json';
  };
  update();
  return vscode.Disposable.from(index, build, server.onDidChangeStatus(update));
}
