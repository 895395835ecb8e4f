/** An SDK that is not in the workspace may include the project's headers, as lwIP does `lwipopts.h`. */
import { compareText } from '../../collections';
import { isForAnotherPlatform } from '../../context/platforms';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import type { Task } from '../../task';
import { describeAbsentSubmodules } from '../../texts/submodules';

/** Any tree lacks a few headers: generated ones, and those of optional libraries. */
const LEAST_NAMES = 2;
const LEAST_SHARE_OF_LINES = 0.02;

/** The names that no file has, the most included first, if so many lines have them that an SDK seems to be absent. */
const namesOfAbsentSdk = slowQuery(['links', 'files'], function* (map: IncludeMap): Task<string[]> {
  const counts = new Map<string, number>();
  let [lines, missing, names] = [0, 0, 0];
  for (const name of [...map.names.all()]) {
    if (++names % 500 === 0) yield;
    lines += [...map.names.rowsWith(name)].length;
    if (name.form === 'computed' || name.supplier !== 'project' || map.resolver.filesNamed(name).length > 0)
      continue;
    const { length } = map
      .linesWith(name, ({ resolution }) => resolution === 'missing')
      .filter(
        ({ file, condition, state }) =>
          state !== 'dead' &&
          map.isWorkspaceFile(file) &&
          !(condition && isForAnotherPlatform(condition, map.tree.fileSystem)),
      );
    if (length > 0) counts.set(name.text, (counts.get(name.text) ?? 0) + length);
    missing += length;
  }
  if (counts.size < LEAST_NAMES || missing < lines * LEAST_SHARE_OF_LINES) return [];
  return [...counts].sort((a, b) => b[1] - a[1] || compareText(a[0], b[0])).map(([text]) => text);
});

/** A sentence on code that seems to be missing from the workspace, if there is any. */
export function* describeAbsentSdk(map: IncludeMap): Task<string | undefined> {
  const submodules = describeAbsentSubmodules(map);
  if (submodules) return submodules;
  const [first, second] = yield* namesOfAbsentSdk(map);
  return (
    first &&
    `an SDK that is not here may include some of these: headers such as ${first} and ${second} were not found`
  );
}
