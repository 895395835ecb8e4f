/** Lines that name a header without the map holding that name: computed includes and `__has_include`. */
import { distinct, getOrCreate, groupBy, NONE } from '../collections';
import { byPath, type File } from '../files/nodes';
import { basename } from '../files/paths';
import type { IncludeMap } from '../map/include-map';
import { slowQuery } from '../map/memos';
import { createInclude, type Include, lineAt } from '../map/records';
import { tokenize } from '../preprocess/tokens';
import type { Surroundings } from '../resolve/guess';
import { significantSteps } from '../resolve/header-name';
import { hasTarget } from '../resolve/link';
import { WrittenName } from '../resolve/written-name';
import { findProbes } from '../scan/probes';
import type { Task } from '../task';
import { countOf, escapeRegExp } from '../text';
import { isFixed } from './context';
import { type Expansion, expansionsOf, macrosOfLine } from './expansions';
import { definitionsOf } from './macro-definitions';
import { filesMatching } from './name-matches';

/** With more, matching a name could take very long, and would say next to nothing. */
const MOST_BLANKS = 3;

/** One name that a line may stand for, linked as if it were written there. */
export interface NamedLine extends Include {
  readonly written: Include;
  /** The macro is defined by the header that it names, so whoever takes this line has read that header already. */
  readonly rereads: boolean;
}

export class NamedLines {
  private readonly byLine: Map<Include, NamedLine[]>;
  private byFile: Map<File, NamedLine[]> | undefined = undefined;

  constructor(
    private readonly map: IncludeMap,
    readonly all: readonly NamedLine[],
  ) {
    this.byLine = groupBy(all, ({ written }) => written);
  }

  of(include: Include): readonly NamedLine[] {
    return this.byLine.get(include) ?? NONE;
  }

  withKey(key: string): readonly NamedLine[] {
    return this.all.filter(({ name }) => name.key === key);
  }

  /** Those that mean the file in some build. */
  naming(file: File): readonly NamedLine[] {
    return (this.byFile ??= this.groupByFile()).get(file) ?? NONE;
  }

  private groupByFile(): Map<File, NamedLine[]> {
    const byFile = new Map<File, NamedLine[]>();
    for (const line of this.all) {
      const others = isFixed(this.map, line) ? NONE : filesMatching(this.map, line.name);
      for (const { file } of line.link.targets) getOrCreate(byFile, file, () => []).push(line);
      for (const file of others)
        if (file !== line.file && !hasTarget(line.link, file)) getOrCreate(byFile, file, () => []).push(line);
    }
    return byFile;
  }
}

/** What the computed includes can name, by any definition of their macros. It may read every file once. */
export const computedNames = slowQuery(['links', 'texts'], function* (map: IncludeMap): Task<NamedLines> {
  return new NamedLines(map, yield* read(map, computedLines(map)));
});

/** A sentence on the computed includes that neither a unit nor a definition in the workspace explains, if there are any. */
export function* describeOpaqueLines(map: IncludeMap): Task<string | undefined> {
  const open = computedLines(map).filter(
    ({ state, link }) => state !== 'inactive' && link.targets.length === 0,
  );
  const computed = open.length > 0 ? yield* computedNames(map) : undefined;
  const [first, ...others] = open
    .filter((line) => computed?.of(line).length === 0)
    .sort((a, b) => byPath(a.file, b.file));
  const more = others.length > 0 ? `, nor for ${countOf(others.length, 'other computed include')}` : '';
  return first && `nothing here says what ${first.name.text} in ${map.label(first.file)} names${more}`;
}

function computedLines(map: IncludeMap): Include[] {
  return [...map.names.all()]
    .flatMap((name) => (name.form === 'computed' ? map.linesWith(name) : []))
    .filter(({ file, state }) => state !== 'dead' && !map.environment.isSystem(file.folder));
}

/** What the conditions of the workspace ask about. It reads every file once. */
export const probedNames = slowQuery(['links', 'texts'], function* (map: IncludeMap): Task<NamedLines> {
  const lines: Include[] = [];
  for (const { file } of map.records.members()) {
    const mayProbe = !map.environment.isSystem(file.folder) && map.macrosOf(file)?.mayNameHeader;
    for (const probe of (mayProbe && map.texts.digest(file, findProbes)) || NONE)
      lines.push(lineAt(file, 'has_include', probe));
    yield;
  }
  return new NamedLines(map, yield* read(map, lines));
});

/** In `boards/BOARD.h`, a macro that only the build defines may stand for any file there. Alone, it says nothing. */
function filledIn(map: IncludeMap, expansion: Expansion): Expansion[] {
  const { spelling, blanks } = expansion;
  const name = new WrittenName(spelling);
  if (blanks.length === 0 || map.resolver.filesNamed(name).length > 0) return [expansion];
  const path = significantSteps(name).join('/');
  const parts = path.split(new RegExp(blanks.map(escapeRegExp).join('|')));
  if (parts.length > MOST_BLANKS + 1 || /^[/]*(?:\.\w*)?$/.test(parts.join(''))) return [];
  const pattern = new RegExp(`/(${parts.map(escapeRegExp).join('[^/]+')})$`);
  const named = map.files().filter((file) => file.name.endsWith(basename(parts.at(-1)!)));
  const paths = named.flatMap((file) => pattern.exec(map.layout.visiblePath(file))?.[1] ?? []);
  return distinct(paths)
    .sort()
    .map((each) => ({ ...expansion, spelling: name.respelled(each) }));
}

function* read(map: IncludeMap, lines: readonly Include[]): Task<NamedLine[]> {
  const surroundings = new Map<File, Surroundings>();
  const namedLine = (written: Include, name: WrittenName, rereads: boolean): NamedLine => {
    const { file } = written;
    const around = getOrCreate(surroundings, file, () => ({
      ...map.surroundingsOf(file.folder),
      searchers: map.environment.compiledWith(file),
    }));
    const link = map.resolver.resolve(name, around);
    return Object.assign(createInclude(file, written.keyword, name, written.state, written, link), {
      written,
      rereads,
    });
  };
  const named = lines.flatMap((line) =>
    line.name.form === 'computed' ? [] : namedLine(line, line.name, false),
  );
  const computed = groupBy(
    lines.filter(({ name }) => name.form === 'computed'),
    ({ name }) => name.text,
  );
  if (computed.size === 0) return named;
  const definitions = yield* definitionsOf(
    map,
    [...computed.keys()].flatMap((text) => macrosOfLine(tokenize(text))),
  );
  for (const [text, alike] of computed) {
    const includers = new Set(alike.map(({ file }) => file));
    const expansions = yield* expansionsOf(tokenize(text), definitions, includers);
    for (const { spelling, ways } of expansions.flatMap((each) => filledIn(map, each))) {
      const name = new WrittenName(spelling);
      const rereads = ways.every((suppliers) =>
        suppliers.some((file) => map.resolver.filesNamed(name).includes(file)),
      );
      for (const line of alike) named.push(namedLine(line, name, rereads));
      yield;
    }
  }
  return named;
}
