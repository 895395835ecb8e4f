import { type CancellationToken, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { Task } from '../core/task';
import { inert, messageOf } from '../core/text';
import { GitError } from '../workspace/git/git';
import { Cancelled, inSlices } from '../workspace/scheduling/slices';
import type { Session } from './session';

/** What a request handler may do that takes time. Each rejects when the request is cancelled. */
export interface Request {
  run<Result>(task: Task<Result>): Promise<Result>;
  /** These wait for all that is written to be in the map, and for the finished map. */
  whenIndexed(): Promise<void>;
  whenReady(): Promise<void>;
}

export type Handler<Params, Result> = (
  session: Session,
  params: Params,
  request: Request,
) => Result | Promise<Result>;

/** A small update is worth waiting for. Past this, the answer is given and marked as not final. */
const UPDATE_WAIT_MILLISECONDS = 15;
const SMALL_UPDATE_FILES = 500;

/** Gives a handler a map that has the latest edits, and deals with cancellation and errors. */
export function handle<Params, Result>(
  session: Session,
  handler: Handler<Params, Result>,
): (params: Params, token: CancellationToken) => Promise<Result> {
  return async (params, token) => {
    try {
      await session.whenConfigured();
      session.workspace.flushDocuments();
      if (session.isProvisional && session.workspace.scans.waiting < SMALL_UPDATE_FILES)
        await atMost(UPDATE_WAIT_MILLISECONDS, session.workspace.whenIndexed());
      session.gaveProvisionalAnswer ||= session.workspace.phase !== 'ready';
      return await handler(session, params, requestOf(session, token));
    } catch (error) {
      if (error instanceof Cancelled) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled');
      if (!(error instanceof GitError))
        session.connection.console.error(error instanceof Error ? String(error.stack) : String(error));
      throw new ResponseError(LSPErrorCodes.RequestFailed, inert(messageOf(error)));
    }
  };
}

/** For an answer that the user is waiting on. Background work stands aside for a moment after it. */
export function urgent<Params, Result>(handler: Handler<Params, Result>): Handler<Params, Result> {
  return async (session, params, request) => {
    const result = await handler(session, params, request);
    session.lastQuickAnswer = performance.now();
    return result;
  };
}

function requestOf(session: Session, token: CancellationToken): Request {
  const waitWhile = async (isEarly: () => boolean, next: () => Promise<void>): Promise<void> => {
    // A reindex puts a new workspace in the place of the one that was waited for.
    while (isEarly() && !token.isCancellationRequested) {
      await Promise.race([next(), new Promise((resolve) => token.onCancellationRequested(resolve))]);
    }
    if (token.isCancellationRequested || session.workspace.isDisposed) throw new Cancelled();
  };
  return {
    run: (task) => inSlices(task, { isCancelled: () => token.isCancellationRequested }),
    whenIndexed: () =>
      waitWhile(
        () => session.isProvisional,
        () => session.workspace.whenIndexed(),
      ),
    whenReady: () =>
      waitWhile(
        () => session.workspace.phase !== 'ready',
        () => session.workspace.whenReady(),
      ),
  };
}

/** The value of the promise, or undefined if it takes longer. */
export async function atMost<Result>(
  milliseconds: number,
  promise: Promise<Result>,
): Promise<Result | undefined> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await Promise.race([
      promise,
      new Promise<undefined>((resolve) => (timer = setTimeout(resolve, milliseconds, undefined))),
    ]);
  } finally {
    clearTimeout(timer);
  }
}
