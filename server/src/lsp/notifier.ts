import { type Connection, MessageType, ShowMessageNotification } from 'vscode-languageserver';
import { countOf, inert, printable } from '../core/text';
import type { Notice } from '../workspace/notices';

const MOST_POPUPS = 3;

/** Logs every notice. Of the warnings that come together, as those of many projects do, only the first pop up. */
export class Notifier {
  private readonly waiting: string[] = [];

  constructor(private readonly connection: Connection) {}

  notify({ level, message }: Notice): void {
    if (level === 'note') return this.connection.console.info(printable(message));
    this.connection.console.warn(printable(message));
    if (this.waiting.push(message) === 1) queueMicrotask(() => this.popUp());
  }

  private popUp(): void {
    const messages = this.waiting.splice(0);
    const rest = messages.splice(MOST_POPUPS).length;
    if (rest > 0) messages.push(`The log has ${countOf(rest, 'more warning')}.`);
    for (const message of messages)
      void this.connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message: inert(`Include Map: ${message}`),
      });
  }
}
