import { groupBy } from '../../server/src/core/collections';
import { editBytes } from '../../server/src/core/edits/line-edits';
import { verdictsOn } from '../../server/src/core/features/unneeded/unneeded';
import { lineEditsOf } from '../../server/src/core/symbols/trial/changes';
import { finish } from '../../server/src/core/task';
import { parseFixture, project } from './fixture';

/** Each header gets `#pragma once` on the line before its text, unless it starts with `// bare`. */
export function withGuards(fixture) {
  const files = Object.entries(parseFixture(fixture));
  const guarded = (name, text) =>
    name.endsWith('.h') && !text.startsWith('// bare') ? `#pragma once\n${text}` : text;
  return Object.fromEntries(files.map(([name, text]) => [name, guarded(name, text)]));
}

/** For each line of a file: `used`, `unneeded`, or why it stays. */
export async function verdicts(fixture, name = 'm.c') {
  const { map, file } = await project(withGuards(fixture));
  const found = finish(verdictsOn(map, file(name)));
  return map.includesOf(file(name)).map((include) => found.get(include).reason ?? found.get(include).kind);
}

/** The new texts of the files that some changes touch. The files lie in one folder, or `nameOf` gives their paths. */
export function edited(files, changes, nameOf = (file) => file.name) {
  const edits = groupBy(changes.flatMap(lineEditsOf), ({ include }) => nameOf(include.file));
  return Object.fromEntries(
    [...edits].map(([name, own]) => [name, editBytes(Buffer.from(files[name]), own).toString()]),
  );
}
