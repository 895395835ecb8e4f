/** Paths inside the server use `/` on every platform. They start at a drive: `/`, `C:/` and `//server/share/`. */
import { posix } from 'node:path';

const DRIVE = /^(?:[A-Za-z]:(?:\/|$)|\/\/[^/]+\/[^/]+(?:\/|$)|\/)/;
const UNTIDY = /(?:^|\/)\.\.?(?:\/|$)|\/\/|\/$|^$/;

/** The drive that `path` starts with, or '' when it is relative. */
export function driveOf(path: string): string {
  return DRIVE.exec(path)?.[0] ?? '';
}

export function isAbsolute(path: string): boolean {
  return DRIVE.test(path);
}

export function isWindowsPath(path: string): boolean {
  return /^(?:[A-Za-z]:[\\/]|\\\\)/.test(path);
}

/** `c:\src` becomes `C:/src`. Editors and compilers disagree on the case of the drive letter. */
export function fromWindows(path: string): string {
  return path.replaceAll('\\', '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

export function childPath(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

/** `path` as seen from `base`. Any `..` is kept, since after a link it does not undo the step before it. */
export function resolvePath(base: string, path: string): string {
  return isAbsolute(path) ? path : childPath(base, path);
}

/** Removes `.`, `..` and doubled or trailing slashes by text alone. */
export function normalize(path: string): string {
  if (!UNTIDY.test(path)) return path;
  const drive = driveOf(path);
  if (drive === '') return posix.normalize(path).replace(/\/$/, '');
  return (
    drive +
    posix
      .normalize(`/${path.slice(drive.length)}`)
      .slice(1)
      .replace(/\/$/, '')
  );
}

export function basename(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function dirname(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), driveOf(path).length));
}

/** True for the folder itself too. */
export function isWithin(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) &&
    (path.length === folder.length || folder.endsWith('/') || path[folder.length] === '/')
  );
}

/** The part of `path` under `folder`, which must hold it. */
export function pathBelow(folder: string, path: string): string {
  return path.slice(folder.endsWith('/') ? folder.length : folder.length + 1);
}

/** `path` with its leading folder `from` replaced by `to`. */
export function rebase(path: string, from: string, to: string): string {
  return path.length === from.length ? to : childPath(to, pathBelow(from, path));
}

/** The way from `folder` to `path`, with `..` where needed; undefined across drives. */
export function relativePath(folder: string, path: string): string | undefined {
  const [from, to] = [driveOf(folder), driveOf(path)];
  const sameDrive = from === to || (from.startsWith('/') && to.startsWith('/'));
  return sameDrive ? posix.relative(`/${folder}`, `/${path}`) : undefined;
}

/** What a disk that ignores letter case and the composition of accents sees in a name. */
export function fold(name: string): string {
  return /[^ -~]/.test(name) ? name.normalize('NFC').toLowerCase() : name.toLowerCase();
}
