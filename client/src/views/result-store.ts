import * as vscode from 'vscode';
import type { List, ListQuery, MoveReport } from '../../../server/src/protocol';

export interface Answer {
  /** Undefined for a report that cannot be asked for again. */
  readonly query: ListQuery | undefined;
  readonly list: List & Partial<MoveReport>;
  /** What was typed in the picker that it came from. Only the rows that fit it are shown. */
  readonly filter?: string;
}

/** The answer that Results shows, kept for the next window. It is a file, since it can have many thousands of rows. */
export class ResultStore {
  private readonly file: vscode.Uri | undefined;
  private writing: PromiseLike<unknown> = Promise.resolve();

  /** A window with no folder has no storage. */
  constructor(storage: vscode.Uri | undefined) {
    this.file = storage && vscode.Uri.joinPath(storage, 'results.json');
  }

  async read(): Promise<Answer | undefined> {
    try {
      const answer =
        this.file &&
        (JSON.parse(Buffer.from(await vscode.workspace.fs.readFile(this.file)).toString()) as Answer | null);
      return Array.isArray(answer?.list.rows) ? answer : undefined;
    } catch {
      // There is none yet, or a window closed while it was written. The question can be asked again.
      return undefined;
    }
  }

  write(answer: Answer | undefined): void {
    const { file } = this;
    const text = JSON.stringify(
      answer ? { query: answer.query, list: answer.list, filter: answer.filter } : null,
    );
    const write = (): Thenable<void> | undefined =>
      file && vscode.workspace.fs.writeFile(file, Buffer.from(text));
    this.writing = this.writing.then(write).then(undefined, () => undefined);
  }
}
