import { accessSync, constants, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { groupBy } from '../../core/collections';
import { basename, childPath, dirname, isWithin, rebase } from '../../core/files/paths';
import type { Move } from '../../core/queries/move/moved-file-system';
import { planMoves, type Rewrite } from '../../core/queries/move/plan';
import { rewriteBytes } from '../../core/queries/move/rewrite-bytes';
import { finish } from '../../core/task';
import { messageOf } from '../../core/text';
import { realPathOfEntry } from '../../workspace/documents';
import { type Answer, tell } from '../output';
import { type Session, UsageError } from '../session';
import { placeOf } from './questions';

export function moveAnswer(session: Session, from: string, to: string, applies: boolean): Answer {
  const { map } = session;
  const move = checkedMove(session, from, to);
  const { rewrites, skipped, basis } = finish(planMoves(map, [move]));
  session.tellBasis(basis);
  if (applies) apply(move, rewrites);
  else tell('note: nothing was changed; --apply moves it and makes these edits');
  const where = ({ include }: Pick<Rewrite, 'include'>): object => ({
    path: map.label(include.file),
    line: include.line + 1,
    name: include.name.text,
  });
  return {
    json: () => ({
      edits: rewrites.map((rewrite) => ({ ...where(rewrite), newName: rewrite.spelling.slice(1, -1) })),
      skipped: skipped.map((skip) => ({ ...where(skip), reason: skip.reason })),
      basis,
    }),
    text: () => [
      ...rewrites.map(
        ({ include, spelling }) => `${placeOf(map, include)}: ${include.name.spelling} becomes ${spelling}`,
      ),
      ...skipped.map(
        ({ include, reason }) =>
          `${placeOf(map, include)}: ${include.name.spelling} is left as it is: ${reason}`,
      ),
    ],
  };
}

/** As with `mv`, an existing folder takes the file in; unlike it, nothing is overwritten. */
function checkedMove(session: Session, fromPath: string, toPath: string): Move {
  const { tree } = session.map;
  const base = session.placesOf(fromPath).findIndex((place) => tree.entryAt(place));
  if (base < 0) throw new UsageError(`${fromPath}: there is no such file or folder`);
  const from = realPathOfEntry(tree, session.placesOf(fromPath)[base]!);
  const named = realPathOfEntry(tree, session.placesOf(toPath)[base]!);
  const occupant = tree.entryAt(named);
  const to = occupant?.kind === 'folder' ? childPath(occupant.path, basename(from)) : named;
  if (isWithin(from, to)) throw new UsageError(`${fromPath}: it cannot be moved into itself`);
  const parent = tree.folderAt(dirname(to));
  const taken = parent && tree.child(parent, basename(to));
  if (taken && taken.path !== from) throw new UsageError(`${toPath}: it exists already`);
  return { from, to };
}

/** Every edit is prepared before anything is touched, so that a refusal leaves all as it was. */
function apply({ from, to }: Move, rewrites: readonly Rewrite[]): void {
  const attempt = <Result>(path: string, action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw new UsageError(`${path}: ${messageOf(error)}`);
    }
  };
  const edited = [...groupBy(rewrites, ({ include }) => include.file.path)].map(([path, own]) =>
    attempt(path, () => {
      accessSync(path, constants.W_OK);
      return {
        path: isWithin(from, path) ? rebase(path, from, to) : path,
        bytes: rewriteBytes(readFileSync(path), own),
      };
    }),
  );
  attempt(from, () => {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
  });
  for (const { path, bytes } of edited) attempt(path, () => writeFileSync(path, bytes));
}
