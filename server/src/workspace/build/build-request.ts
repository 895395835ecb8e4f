import type { FolderConfiguration } from '../../config/discovery';
import { compareText } from '../../core/collections';
import { LIMITS } from '../../core/limits';
import type { IncludeMap } from '../../core/map/include-map';
import { formatNumber } from '../../core/text';
import type { BuildRequest } from './build-engine';
import type { CompilerPolicy } from './compiler-policy';

/** What the builder is to run for the folders' configurations; undefined when that is nothing. */
export function buildRequestFor(
  map: IncludeMap,
  configurations: ReadonlyMap<string, FolderConfiguration>,
  policy: CompilerPolicy,
  note: (message: string) => void,
): BuildRequest | undefined {
  const databases = [...configurations.values()].flatMap(({ database }) => database ?? []);
  const assumed = [...configurations].flatMap(([root, { shared, sharedMakesUnits }]) => {
    const sources = sharedMakesUnits ? sourcesOf(map, root) : [];
    if (sources.length <= LIMITS.assumedUnits) return sources.length > 0 ? { command: shared, sources } : [];
    note(
      `${root} has more than the limit of ${formatNumber(LIMITS.assumedUnits)} sources for shared flags, so only their search path is used.`,
    );
    return [];
  });
  return databases.length + assumed.length > 0 ? { databases, assumed, policy } : undefined;
}

function sourcesOf({ records, layout }: IncludeMap, root: string): string[] {
  return records
    .members()
    .filter(
      ({ role, file }) => role.listed && role.kind === 'source' && layout.rootOf(file.folder)?.path === root,
    )
    .map(({ file }) => file.path)
    .sort(compareText);
}
