/** What a file uses each of its includes for. */
import { NONE } from '../../collections';
import { extensionOf } from '../../files/file-kinds';
import type { File } from '../../files/nodes';
import { ARCHITECTURE_FOLDERS } from '../../linux';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { keyIn, Role, roleOf } from '../../names/file-names';
import { KeyTable } from '../../names/key-table';
import { Library } from '../../names/library';
import { idOfKey, keyOf, Space, type Vocabulary } from '../../names/vocabulary';
import { PositionCursor, type Span } from '../../scan/positions';
import type { Task } from '../../task';
import { load, type Origin, originsOf } from './origins';
import type { Line } from './outline';
import type { Node, SourceFiles } from './source-files';
import { Traversal } from './traversal';

const PRIVATE_FOLDERS = ['bits', 'internal', 'detail', 'private', ...ARCHITECTURE_FOLDERS];

const enum Mention {
  None,
  Seen,
  /** Some file that is read declares the name for sure. */
  Declared,
}

const mentions = new KeyTable();

/** Whether a header includes the target for its own includers' sake, so that the target's names count as its own. */
export function passesOn(owner: Node, { include, stop }: Line, target: Node): boolean {
  const stem = ({ name }: File): string => name.replace(/\.[^.]*$/, '');
  const [outer, inner] = [stem(owner.file), stem(target.file)];
  const isPart = inner === outer || (inner.startsWith(outer) && /[-_.]/.test(inner[outer.length]!));
  return (
    stop.mark === 'export' ||
    isPart ||
    owner.names?.isBare === true ||
    target.names?.isPrivate === true ||
    !/^h/i.test(extensionOf(target.file.name)) ||
    (owner.isSystem &&
      (PRIVATE_FOLDERS.includes(include.name.steps[0]!) ||
        !target.names?.isOnce ||
        include.name.supplier !== 'standard'))
  );
}

/** The files whose names a line offers. Of some, only certain keys are offered. */
function offeredBy(
  { targets }: Line,
  sourceFiles: SourceFiles,
  vocabulary: Vocabulary,
): Map<Node, Set<number> | undefined> {
  const offering = new Map<Node, Set<number> | undefined>(
    targets.map((file) => [sourceFiles.nodeOf(file), undefined]),
  );
  for (const [owner, wanted] of offering) {
    for (const line of owner.lines) {
      for (const target of (line?.targets ?? NONE).map((file) => sourceFiles.nodeOf(file))) {
        if (!passesOn(owner, line!, target)) continue;
        const isPartial = owner.isSystem && /^std(?:def|arg)\.h$/.test(target.file.name);
        const keys = wanted ?? (isPartial ? neededBy(owner, vocabulary) : undefined);
        const known = offering.has(target) ? offering.get(target) : new Set<number>();
        offering.set(target, keys && known && new Set([...known, ...keys]));
      }
    }
  }
  return offering;
}

/** A C library takes single names of the compiler's headers, by defining `__need_size_t` and the like. */
function neededBy({ names }: Node, vocabulary: Vocabulary): Set<number> | undefined {
  const keys = [...(names?.entries ?? NONE)].flatMap((entry) => {
    const macro = roleOf(entry) === Role.Macro ? vocabulary.textOf(idOfKey(keyIn(entry))) : '';
    return macro.startsWith('__need_') ? keyOf(vocabulary.idOf(macro.slice('__need_'.length))) : [];
  });
  return keys.length > 0 ? new Set(keys) : undefined;
}

/** For each line of the origin's file, the keys that it offers and that the file mentions. The origin must be loaded. */
export function usedKeys(origin: Origin, vocabulary: Vocabulary): Map<Line, number[]> {
  const { sourceFiles, file } = origin;
  const own = sourceFiles.nodeOf(file);
  mentions.reset(vocabulary);
  for (const key of own.names?.skipped ?? NONE) mentions.set(key, Mention.Seen);
  for (const entry of own.names?.entries ?? NONE)
    if (roleOf(entry) <= Role.InMacro) mentions.set(keyIn(entry), Mention.Seen);
  let traversal: Traversal | undefined;
  /** What only might be a declaration counts if the name has no other. */
  const isDeclaredElsewhere = (key: number): boolean => {
    if (!traversal) markDeclared((traversal = new Traversal(origin, { removed: new Set() })));
    return mentions.get(key) === Mention.Declared;
  };
  const keysOf = (line: Line): number[] => {
    const keys = new Set<number>();
    for (const [node, wanted] of offeredBy(line, sourceFiles, vocabulary)) {
      for (const entry of node === own ? [] : (node.names?.entries ?? [])) {
        const key = keyIn(entry);
        const role = roleOf(entry);
        if (role < Role.Macro || wanted?.has(key) === false) continue;
        // A macro replaces its name in any space.
        const spaces =
          role === Role.Macro
            ? [key, keyOf(idOfKey(key), Space.Tag), keyOf(idOfKey(key), Space.Member)]
            : [key];
        for (const each of spaces)
          if (mentions.has(each) && (role <= Role.Declared || !isDeclaredElsewhere(each))) keys.add(each);
      }
    }
    return [...keys];
  };
  return new Map(own.lines.flatMap((line) => (line ? [[line, keysOf(line)] as const] : [])));
}

function markDeclared({ nodes }: Traversal): void {
  for (const { names } of nodes) {
    if (!names) continue;
    const { entries } = names;
    for (let index = 0; (index = mentions.seek(entries, index, entries.length)) < entries.length; index++) {
      const role = roleOf(entries[index]!);
      if (role === Role.Macro || role === Role.Declared)
        mentions.set(keyIn(entries[index]!), Mention.Declared);
    }
  }
}

export interface UsedName extends Span {
  readonly name: string;
}

/** The names of each include that the file uses, each at its first use, in the order of those. */
export function* usesOf(map: IncludeMap, file: File): Task<Map<Include, UsedName[]>> {
  const [origin] = originsOf(map, file);
  yield* load(origin!);
  const library = Library.of(map);
  const places = map.texts.read(file, (source) => {
    const cursor = new PositionCursor(source);
    const first = new Map<number, UsedName>();
    library.read(source, (key, offset) => {
      if (first.has(key)) return;
      const name = library.vocabulary.textOf(idOfKey(key));
      first.set(key, { name, ...cursor.span(offset, offset + Buffer.byteLength(name)) });
    });
    return first;
  });
  return new Map(
    [...usedKeys(origin!, library.vocabulary)].map(([{ include }, keys]) => {
      const uses = keys
        .flatMap((key) => places?.get(key) ?? [])
        .sort((a, b) => a.startLine - b.startLine || a.startColumn - b.startColumn);
      return [
        include,
        uses.filter(({ name }, index) => uses.findIndex((other) => other.name === name) === index),
      ];
    }),
  );
}
