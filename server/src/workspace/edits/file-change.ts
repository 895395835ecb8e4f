import { groupBy } from '../../core/collections';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { about } from './file-calls';

export interface FileChange {
  readonly path: string;
  readonly old: Buffer;
  readonly new: Buffer;
}

/** The two texts of each file that some changes to include lines are in. */
export function fileChanges<Change extends { readonly include: Include }>(
  map: IncludeMap,
  changes: readonly Change[],
  edit: (bytes: Buffer, own: readonly Change[], charset: string | undefined) => Buffer,
): FileChange[] {
  const changeOf = (file: File, own: readonly Change[]): FileChange => {
    const old = map.tree.fileSystem.readFile(file.path, (bytes) => Buffer.from(bytes));
    return { path: file.path, old, new: edit(old, own, map.charsetOf(file)) };
  };
  return [...groupBy(changes, ({ include }) => include.file)].map(([file, own]) =>
    about(map.label(file), () => changeOf(file, own)),
  );
}
