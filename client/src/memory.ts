import type * as vscode from 'vscode';

/** One value that outlives a reload of the window. */
export class Remembered<Value> {
  constructor(
    private readonly state: vscode.Memento,
    private readonly key: string,
  ) {}

  get(): Value | undefined {
    return this.state.get<Value>(this.key);
  }

  set(value: Value | undefined): void {
    void this.state.update(this.key, value);
  }
}
