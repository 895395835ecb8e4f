/** What a file uses each of its includes for. */
import { getOrCreate } from '../collections';
import type { File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import { slowQuery } from '../map/memos';
import { createInclude, type Include, ON_NO_LINE } from '../map/records';
import { PositionCursor, type Span } from '../scan/positions';
import type { Task } from '../task';
import { Offers, ownUses } from './offers';
import { readingsOf } from './reading/read';
import { includeLinesOf, type Line, type Reading } from './reading/reading';
import type { Use } from './summary';

export interface UsedName extends Span {
  readonly name: string;
}

/** For each line of the root that offers a name that the root uses: the first use of each such name. */
export function usesByLine(reading: Reading): Map<Line, Use[]> {
  const offers = new Offers(reading, includeLinesOf(reading.root));
  const byLine = new Map<Line, Use[]>();
  const asked = new Set<number>();
  for (const use of ownUses(reading)) {
    if (asked.size === asked.add(16 * use.key + use.need).size) continue;
    for (const line of offers.linesFor(use)) getOrCreate(byLine, line, () => []).push(use);
  }
  return byLine;
}

/** Each name once, at its first use, in the order of those. */
export function placed(
  { root, vocabulary }: Reading,
  uses: readonly Pick<Use, 'key' | 'offset'>[],
): UsedName[] {
  const { source } = root.course!.outline;
  const cursor = new PositionCursor(source);
  const names = new Map<string, UsedName>();
  for (const { key, offset } of uses.toSorted((a, b) => a.offset - b.offset)) {
    const name = vocabulary.textOfKey(key);
    if (names.has(name)) continue;
    // A name that a macro makes is shown at the word that it is made of.
    const { length } = /^[\w$]*/.exec(source.toString('latin1', offset, offset + 256))![0];
    const span = cursor.span(offset, offset);
    names.set(name, { name, ...span, endColumn: span.endColumn + length });
  }
  return [...names.values()];
}

/** In all the ways that the file is built. */
export const usesOf = slowQuery(['links', 'texts'], function* (map: IncludeMap, file: File): Task<
  Map<Include, UsedName[]>
> {
  const names = new Map<Include, UsedName[]>(map.includesOf(file).map((include) => [include, []]));
  for (const reading of yield* readingsOf(map, file)) {
    for (const [{ include }, uses] of usesByLine(reading)) {
      const known = include && names.get(include);
      const had = new Set(known?.map(({ name }) => name));
      known?.push(...placed(reading, uses).filter(({ name }) => !had.has(name)));
    }
  }
  return names;
});

/** For a problem that is about a line, and is shown on a name. */
export function atName({ file, name }: Pick<Include, 'file' | 'name'>, place: Span): Include {
  return createInclude(file, 'include', name, 'unknown', { ...ON_NO_LINE, ...place, line: place.startLine });
}
