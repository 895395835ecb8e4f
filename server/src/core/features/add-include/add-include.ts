/**
 * For a name that the file uses and nothing in its reach declares.
 *
 *     size_t n = strlen(text);    →    #include <string.h>
 *                                      size_t n = strlen(text);
 */
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { type Fix, fixByLines } from '../../problems/problem';
import { newLineFor } from '../../symbols/new-lines';
import { ownUses } from '../../symbols/offers';
import { Providers } from '../../symbols/providers';
import { headersOffering } from '../../symbols/provides';
import { readingsOf } from '../../symbols/reading/read';
import type { Reading } from '../../symbols/reading/reading';
import { isPlainC } from '../../symbols/reading/start';
import { Declared, isWeak, Need, type Use } from '../../symbols/summary';
import { isBuiltIn } from '../../symbols/text/keywords';
import { isTagKey } from '../../symbols/text/vocabulary';
import { lineEditsOf } from '../../symbols/trial/changes';
import type { Task } from '../../task';

const MOST_CHOICES = 3;

/** `words` are those that the user points at. */
export function* includeFixes(map: IncludeMap, file: File, words: readonly string[]): Task<Fix[]> {
  if (words.length === 0 || !isPlainC(map, file)) return [];
  const [reading] = (yield* readingsOf(map, file)) as [Reading];
  const fixes = new Map<string, Fix[]>();
  const asked = new Set<number>();
  for (const use of reading.root.course ? ownUses(reading) : []) {
    const name = reading.vocabulary.textOfKey(use.key);
    if (!words.includes(name) || !isUndeclared(reading, use) || asked.size === asked.add(use.key).size)
      continue;
    for (const { wanted } of (yield* headersOffering(map, name, file, isTagKey(use.key))).slice(
      0,
      MOST_CHOICES,
    )) {
      const line = newLineFor(map, reading, wanted, use.offset);
      const isWritten = map
        .includesOf(file)
        .some(
          (each) =>
            each.name.spelling === line?.name.spelling && each.state !== 'dead' && each.line < line.line,
        );
      if (line && !isWritten && !fixes.has(line.name.spelling))
        fixes.set(
          line.name.spelling,
          fixByLines(
            map,
            `Add #include ${line.name.spelling} for ${name}`,
            lineEditsOf({ removed: [], added: [line] }),
          ),
        );
    }
  }
  return [...fixes.values()].flat();
}

function isUndeclared(reading: Reading, { key, need, isTaken }: Use): boolean {
  if (need < Need.Declaration || need === Need.Elsewhere || isBuiltIn(reading.vocabulary.textOfKey(key)))
    return false;
  return !Providers.of(reading)
    .list(key)
    .some(({ declaration, part }) => {
      if (isWeak(declaration)) return declaration.kind === Declared.Tag && need === Need.Declaration;
      return (
        declaration.kind !== Declared.Undefined &&
        (declaration.isTaken || !isTaken || part.header === reading.root)
      );
    });
}
