import type { FileSystem } from '../../core/files/file-system';
import { childPath, driveOf, fold, isWindowsPath, isWithin, normalize, rebase } from '../../core/files/paths';

/** A folder as a database names it, and where that is on this machine. */
export interface PathMapping {
  readonly from: string;
  readonly to: string;
}

const SAMPLE_SIZE = 40;

export function mapPath(path: string, mappings: readonly PathMapping[]): string {
  for (const { from, to } of mappings) {
    if (isWithin(from, path) || (isWindowsPath(from) && isWithin(fold(from), fold(path))))
      return rebase(path, from, to);
  }
  // `/src/build/../../lib` leaves a mapped folder by one way and may enter another.
  const plain = mappings.length > 0 && path.includes('/.') ? normalize(path) : path;
  return plain === path ? path : mapPath(plain, mappings);
}

/**
 * For a database written in a container or on another machine: the folder there that is `root` here. It is
 * the prefix whose removal leaves the most sources as paths that exist under the root.
 */
export function inferMapping(
  sources: readonly string[],
  root: string,
  fileSystem: FileSystem,
): PathMapping | undefined {
  const realRoot = fileSystem.realPath(root) ?? root;
  const step = Math.ceil(sources.length / SAMPLE_SIZE);
  const sample = sources.filter((_, index) => index % step === 0).map(normalize);
  const present = sample.flatMap((source) =>
    isWindowsPath(source) && !fileSystem.windows ? [] : (fileSystem.realPath(source) ?? []),
  );
  if (sample.some((source) => isWithin(root, source)) || present.some((path) => isWithin(realRoot, path)))
    return undefined;

  const votes = new Map<string, number>();
  for (const source of sample) {
    const drive = driveOf(source);
    const steps = source.slice(drive.length).split('/');
    const start = steps.findIndex(
      (_, index) => fileSystem.realPath(childPath(root, steps.slice(index).join('/'))) !== undefined,
    );
    const prefix = drive + steps.slice(0, start).join('/');
    if (start >= 0) votes.set(prefix, (votes.get(prefix) ?? 0) + 1);
  }
  const [from, count = 0] = [...votes].sort((a, b) => b[1] - a[1])[0] ?? [];
  // Sources that do exist elsewhere are taken to be a copy of this tree only when most of them are here too.
  return from !== undefined && count * 2 > present.length ? { from, to: root } : undefined;
}
