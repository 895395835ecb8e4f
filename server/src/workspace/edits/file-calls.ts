import type * as nodeFiles from 'node:fs';
import { messageOf } from '../../core/text';
import { explained } from '../machine/disk';

/** Node's own, unless a test makes one of its calls fail. */
export type Files = typeof nodeFiles;

/** Puts the name of the file before the cause of a failure. */
export function about<Result>(subject: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new Error(`${subject}: ${messageOf(explained(error))}`, { cause: error });
  }
}

/** The cause, if the action fails. */
export function failureOf(action: () => void): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The same for all the hard links to a file. */
export function inodeOf(path: string, files: Files): string | undefined {
  const stats = files.statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev} ${stats.ino}`;
}
