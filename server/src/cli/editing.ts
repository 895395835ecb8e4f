/** What all the commands that change files have in common. */
import { RULES_FILE } from '../config/rules';
import { compareText, distinct } from '../core/collections';
import { editBytes } from '../core/edits/line-edits';
import type { Move } from '../core/features/move/moved-file-system';
import { isBuildFile } from '../core/files/build-files';
import { kindByExtension } from '../core/files/file-kinds';
import { basename, isWithin, rebase } from '../core/files/paths';
import type { IncludeMap } from '../core/map/include-map';
import { type Change, lineEditsOf } from '../core/symbols/trial/changes';
import { finish } from '../core/task';
import { allEntries } from '../core/texts/other-files';
import { type FileChange, fileChanges } from '../workspace/edits/file-change';
import { JOURNAL_FOLDER, PLAN_FILE } from '../workspace/edits/journal';
import { type PatchedFile, patchOf } from '../workspace/edits/patch';
import { applyWhole, journalAbove } from '../workspace/edits/transaction';
import type { Answer } from './output';
import { type Session, UsageError } from './session';

export interface EditOptions {
  readonly apply?: boolean;
  readonly patch?: boolean;
}

export function writes({ apply = false, patch = false }: EditOptions): boolean {
  return apply && !patch;
}

/** The folder that a killed run has left, if there is one in the tree or above it. */
export function unfinishedEdit({ map, root }: Session): string | undefined {
  const inside = map.filesByName.named(PLAN_FILE).find(({ folder }) => folder.name === JOURNAL_FOLDER);
  return journalAbove(map.tree.folderAt(root)!.path) ?? inside?.folder.path;
}

export function refuseWhileUnfinished(session: Session): void {
  const folder = unfinishedEdit(session);
  if (folder === undefined) return;
  throw new UsageError(
    `an earlier edit was stopped halfway (see ${session.map.layout.labelOfPath(folder)}). First run include-map recover --finish to complete it, or include-map recover --undo to take it back`,
  );
}

/** Makes the edit, or with `--patch` answers with its diff. Either happens only if no file has changed since it was read. */
export function carryOut(
  session: Session,
  options: EditOptions,
  answer: Answer,
  changesOf: () => FileChange[],
  move?: Move,
): Answer {
  if (!options.apply && !options.patch) return answer;
  const { map } = session;
  checkGrounds(session);
  const changes = changesOf();
  if (writes(options)) {
    const allPaths = (): string[] => map.tree.files.map(({ path }) => path);
    applyWhole({ root: map.tree.folderAt(session.root)!.path, changes, move, allPaths });
    return answer;
  }
  const patch = patchOf(patchedFiles(map, changes, move));
  return { json: () => ({ ...(answer.json() as object), patch: patch.toString() }), text: () => patch };
}

/** The same for changes of include lines. */
export function editLines(
  session: Session,
  options: EditOptions,
  answer: Answer,
  changes: readonly Change[],
): Answer {
  return carryOut(session, options, answer, () =>
    fileChanges(session.map, changes.flatMap(lineEditsOf), editBytes),
  );
}

/** Any C file may have come to need a line, and any build file may have changed what the lines mean. */
function checkGrounds({ map, witness, workspace, root }: Session): void {
  const searched = map.environment.allSearchPaths().flatMap((searchPath) => searchPath.folders);
  const folders = distinct([root, ...searched.map(({ path }) => path)]).flatMap(
    (path) => map.tree.folderAt(path)?.path ?? [],
  );
  const inputs = new Set(map.build?.units.flatMap(({ origin }) => origin.flagFiles));
  for (const path of workspace.builds.description?.inputs ?? []) inputs.add(path);
  for (const { path, kind } of witness!.differences()) {
    const name = basename(path);
    const isUsed =
      kind === 'changed' &&
      (inputs.has(path) || isBuildFile(name) || name === RULES_FILE || map.isMember(map.tree.fileNode(path)));
    // Folders on the way to the root are listed too, and other programs make C files in those.
    if (!isUsed && !(kindByExtension(name) && folders.some((folder) => isWithin(folder, path)))) continue;
    const what = kind === 'changed' ? 'has changed' : 'was created';
    throw new UsageError(
      `${map.layout.labelOfPath(path)} ${what} while the edit was planned, so nothing was written. Run the command again`,
    );
  }
}

function patchedFiles(
  map: IncludeMap,
  changes: readonly FileChange[],
  move: Move | undefined,
): PatchedFile[] {
  const texts = new Map(changes.map((change) => [change.path, change]));
  const isMoved = (path: string): boolean => move !== undefined && isWithin(move.from, path);
  const moved = move
    ? finish(allEntries(map)).filter(({ kind, path }) => kind !== 'folder' && isMoved(path))
    : [];
  const label = (path: string): string => map.label(map.tree.fileNode(path));
  return distinct([...texts.keys(), ...moved.map(({ path }) => path)])
    .sort(compareText)
    .map((path) => ({
      from: label(path),
      to: label(isMoved(path) ? rebase(path, move!.from, move!.to) : path),
      texts: texts.get(path),
    }));
}
