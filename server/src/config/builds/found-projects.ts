import { homeOf } from './database-places';
import { builtFolderOf } from './kbuild';
import { type FoundProject, PROJECT_KINDS } from './project';
import type { FoundFile } from './search';

/** Beside a database for the whole folder, only those this near are parts. Deeper ones are mostly bundled code's. */
export const NEAR_DEPTH = 2;

export interface Preferences {
  readonly root: string;
  /** The databases that the settings insist on. */
  readonly required: readonly string[];
  /** Those for the whole folder, the preferred first. */
  readonly own: readonly string[];
  /** The user has chosen something, or an editor's settings describe the folder. Nothing else is then chosen. */
  readonly isSettled: boolean;
}

/** All the projects of a workspace folder, the preferred first, each with its standing. */
export function candidatesOf(
  { root, required, own, isSettled }: Preferences,
  found: readonly FoundFile[],
): FoundProject[] {
  const standing = (isEligible: boolean): FoundProject['standing'] =>
    isEligible && !isSettled ? 'eligible' : 'offered';
  const candidates = new Map<string, FoundProject>();
  const add = (candidate: FoundProject): void =>
    void (candidates.has(candidate.path) || candidates.set(candidate.path, candidate));
  for (const path of required) add({ kind: 'database', path, standing: 'active', covers: root });
  for (const path of own) add({ kind: 'database', path, standing: standing(true), covers: root });
  for (const kind of PROJECT_KINDS) {
    const files = found.filter((file) => file.kind === kind);
    if (kind === 'kbuild') {
      const parts = files.map(({ path }) => path);
      const covers = builtFolderOf(parts);
      if (covers) add({ kind, path: covers, parts, standing: standing(own.length === 0), covers });
      continue;
    }
    for (const { path, depth, isOutranked } of files) {
      if (kind === 'database')
        add({
          kind,
          path,
          standing: standing(own.length === 0 || depth <= NEAR_DEPTH),
          covers: homeOf(path, root),
        });
      else add({ kind, path, standing: standing(own.length === 0 && !isOutranked), covers: undefined });
    }
  }
  return [...candidates.values()];
}
