import type { Move } from '../../core/features/move/moved-file-system';
import { basename, dirname, fold } from '../../core/files/paths';
import { failureOf, type Files } from './file-calls';

/** The folders that must be made before something can be moved to a path, outermost first. */
export function foldersMissingFor(path: string, files: Files): string[] {
  const folder = dirname(path);
  return files.existsSync(folder) ? [] : [...foldersMissingFor(folder, files), folder];
}

/** Where the file or folder is now, however far its move has come. */
export function whereabouts({ from, to }: Move, files: Files): string {
  const [place, other] = [from, halfway(from), to].filter((path) => isListed(path, files));
  if (place === undefined) throw new Error(`${from}: it is gone, and is not at ${to} either`);
  if (other !== undefined) throw new Error(`${place}: it cannot be moved, since ${other} exists too`);
  return place;
}

export function moveForward(move: Move, newFolders: readonly string[], files: Files): void {
  for (const folder of newFolders) if (!files.existsSync(folder)) files.mkdirSync(folder);
  moveTo(move.to, move, files);
}

export function moveBack(move: Move, newFolders: readonly string[], files: Files): void {
  moveTo(move.from, move, files);
  // A folder stays if something has been put in it since.
  for (const folder of newFolders.toReversed()) failureOf(() => files.rmdirSync(folder));
}

function moveTo(goal: string, move: Move, files: Files): void {
  let place = whereabouts(move, files);
  if (place === goal) return;
  // Some disks take two names that differ only in letter case for one, and report success without renaming.
  if (fold(place) === fold(goal)) files.renameSync(place, (place = halfway(move.from)));
  files.renameSync(place, goal);
}

function halfway(path: string): string {
  return `${path}.include-map-moving`;
}

/** In exactly this letter case. */
function isListed(path: string, files: Files): boolean {
  const names = files.existsSync(`${dirname(path)}/.`) ? files.readdirSync(dirname(path)) : [];
  return names.some((name) => name.normalize() === basename(path).normalize());
}
