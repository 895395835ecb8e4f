import { compareText } from '../../core/collections';
import { countOf } from '../../core/text';
import { recover } from '../../workspace/edits/transaction';
import { unfinishedEdit } from '../editing';
import { type Answer, plainPath, tell } from '../output';
import { type Session, UsageError } from '../session';

export interface RecoverOptions {
  readonly finish?: boolean;
  readonly undo?: boolean;
}

export function recoverAnswer(session: Session, { finish, undo }: RecoverOptions): Answer {
  if (!finish && !undo)
    throw new UsageError('pass --finish to complete the stopped edit, or --undo to take it back');
  const folder = unfinishedEdit(session);
  const paths = folder === undefined ? [] : recover(folder, finish ? 'new' : 'old');
  const files = paths.map((path) => session.map.label(session.map.tree.fileNode(path))).sort(compareText);
  if (folder === undefined) tell('note: there is no unfinished edit here');
  else if (files.length === 0) tell('note: the stopped edit had left nothing half done');
  else tell(`note: the edit of ${countOf(files.length, 'file')} is ${finish ? 'complete' : 'taken back'}`);
  return { json: () => ({ files }), text: () => files.map(plainPath) };
}
