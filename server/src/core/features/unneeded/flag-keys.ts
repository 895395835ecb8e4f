import { NONE } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import { keyIn, Role, roleOf } from '../../names/file-names';
import { Library } from '../../names/library';
import { keyOf } from '../../names/vocabulary';
import type { Task } from '../../task';
import { buildFlags, forcedHeaders } from '../../texts/build-flags';

/** The names in the values of a file's `-D` flags. Guessing them reads every build file once. */
export function* flagKeysOf(map: IncludeMap, file: File): Task<number[]> {
  const units = map.build?.unitsOf(file) ?? NONE;
  if (units.length === 0 && map.isSource(file)) return yield* guessedFlagKeys(map);
  const { vocabulary } = Library.of(map);
  return units.flatMap(({ flagNames }) => flagNames.map((name) => keyOf(vocabulary.idOf(name))));
}

/** For a source with no unit: the names that any build file's `-D` flags and forced headers may bring up. */
const guessedFlagKeys = slowQuery(['links', 'texts'], function* (map: IncludeMap): Task<number[]> {
  const library = Library.of(map);
  const keys = new Set<number>();
  for (const [{ folder }, { valueNames, forced }] of yield* buildFlags(map)) {
    for (const name of valueNames) keys.add(keyOf(library.vocabulary.idOf(name)));
    for (const header of forced.flatMap((path) => forcedHeaders(map, folder, path)))
      for (const entry of library.namesOf(header)?.entries ?? NONE)
        if (roleOf(entry) === Role.InMacro) keys.add(keyIn(entry));
    yield;
  }
  return [...keys];
});
