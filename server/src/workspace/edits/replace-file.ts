/**
 * Gives a file a new text so that its path holds a whole text at every moment.
 *
 * Renaming a new file over it would do that, but lose its owner, attributes and hard links. Writing in place
 * keeps those, but a kill can leave half a text. So we do both: a stand-in with the new text is renamed to the
 * path, the file itself is written out of sight under a spare name, and then it is renamed back.
 */
import { failureOf, type Files, inodeOf } from './file-calls';

const LINE_FEED = 0x0a;

/** `paths` are the file's hard links. A call that was cut short is completed by calling again with the same `spare`. */
export function replaceFile(paths: readonly string[], bytes: Buffer, spare: string, files: Files): void {
  const [first] = paths as [string];
  const passing = `${spare}.passing`;
  const put = (path: string, create: () => void): void => {
    files.rmSync(passing, { force: true });
    create();
    files.renameSync(passing, path);
  };
  const putStandIn = (path: string): boolean => {
    const create = (): void => {
      files.writeFileSync(passing, bytes);
      files.chmodSync(passing, files.statSync(path).mode);
    };
    return failureOf(() => put(path, create)) === undefined;
  };

  if (!files.existsSync(spare) && failureOf(() => files.linkSync(first, spare)) !== undefined) {
    // A disk with no hard links, such as FAT, has no owners either, so the stand-in can stay.
    const { nlink, uid, gid } = files.statSync(first);
    const home = files.statSync(`${spare}.new`);
    if (nlink > 1 || uid !== home.uid || gid !== home.gid || !putStandIn(first))
      overwrite(first, bytes, files);
    return;
  }
  // Where the folder may not be changed, the path gets no stand-in and sees the write.
  for (const path of paths) putStandIn(path);
  overwrite(spare, bytes, files);
  for (const path of paths)
    if (inodeOf(path, files) !== inodeOf(spare, files)) put(path, () => files.linkSync(spare, passing));
  files.unlinkSync(spare);
}

/** A shorter text is filled up with blank lines until the file is cut, so that it never ends in the old text's tail. */
function overwrite(path: string, bytes: Buffer, files: Files): void {
  const descriptor = files.openSync(path, 'r+');
  try {
    const filled = Buffer.alloc(Math.max(bytes.length, files.fstatSync(descriptor).size), LINE_FEED);
    bytes.copy(filled);
    for (let done = 0; done < filled.length;)
      done += files.writeSync(descriptor, filled, done, filled.length - done, done);
    files.ftruncateSync(descriptor, bytes.length);
  } finally {
    files.closeSync(descriptor);
  }
}

/** Whether the bytes are one of two texts, or what a write of one over the other leaves when it is cut short. */
export function isMadeOf(bytes: Buffer, first: Buffer, second: Buffer): boolean {
  const at = (text: Buffer, index: number): number => text[index] ?? LINE_FEED;
  return (
    bytes.length >= Math.min(first.length, second.length) &&
    bytes.length <= Math.max(first.length, second.length) &&
    bytes.every((byte, index) => byte === at(first, index) || byte === at(second, index))
  );
}
