/** Takes a line out of a header that does not need it, and gives it to the includers that do. */
import { distinct } from '../../collections';
import { byPath, type File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { Task } from '../../task';
import { isGenerated } from '../generated';
import { isWritable, relativeSpellings } from '../spellings';
import type { Harm } from './harm';
import { Traversal } from './traversal';
import { readersOf, type Root } from './roots';
import { tryOn } from './trial';
import type { Line } from './outline';
import { type Node, View } from './view';

export interface MoveDown {
  /** The files that rely on the line. */
  readonly relying: readonly File[];
  /** The name to include after each of these lines. Undefined when no edit was found that is safe. */
  readonly additions: ReadonlyMap<Include, string> | undefined;
}

/** For a line that is kept for its header's includers. */
export function planMoveDown(map: IncludeMap, include: Include): Task<MoveDown> {
  return map.sharedWithTexts(`move down ${include.file.id} ${include.line}`, () => plan(map, include));
}

function* plan(map: IncludeMap, include: Include): Task<MoveDown> {
  const target = include.link.targets[0]!.file;
  const readers = yield* readersOf(map, include.file);
  const edits = { removed: new Set<Include>(), added: new Map<Include, File>() };
  const relying = new Set<File>();
  let isSafe = include.condition === undefined && include.link.targets.length === 1;
  for (const reader of readers) {
    for (let outcome; (outcome = yield* tryOn(map, [reader], include, edits)).harm;) {
      const anchor = anchorsFor(map, outcome.root, outcome.harm, include.file).find(
        (line) => !edits.added.has(line),
      );
      if (!anchor) {
        isSafe = false;
        relying.add(reader);
        break;
      }
      relying.add(anchor.file);
      edits.added.set(anchor, target);
    }
  }
  // A line that was added for one source changes the order in the sources before it.
  isSafe &&= !(yield* tryOn(map, readers, include, edits)).harm;
  const additions = new Map<Include, string>();
  for (const anchor of edits.added.keys()) {
    const spelling = yield* spellingIn(map, anchor.file, include);
    if (spelling) additions.set(anchor, spelling);
    else isSafe = false;
  }
  return { relying: [...relying].sort(byPath), additions: isSafe ? additions : undefined };
}

/**
 * The lines after which the include could stand, the best first: in the file that misses it, in the source, or where
 * the header is included. Each surely reads the header, so no configuration gets a file that it did not have.
 */
function anchorsFor(map: IncludeMap, root: Root, harm: Harm, header: File): Include[] {
  if (harm.kind === 'opaque' || harm.kind === 'varies') return [];
  const { view } = root;
  const leadsThere = (line: Line | undefined): line is Line => {
    const files = new Set(line?.targets.length === 1 && !line.stop.isNested ? line.targets : []);
    for (const file of files)
      for (const inner of view.nodeOf(file).lines) if (inner?.isSure) files.add(inner.targets[0]!);
    return files.has(header);
  };
  const read = new Traversal(root, { removed: new Set() }).nodes;
  const includers = read.filter(({ lines }) => lines.some((line) => line?.targets.includes(header)));
  const isEditable = ({ file }: Node): boolean =>
    file !== header && map.isWorkspaceFile(file) && !isGenerated(map, file);
  return distinct([...('name' in harm ? [harm.node] : []), view.nodeOf(root.file), ...includers])
    .filter(isEditable)
    .flatMap(({ lines }) => lines.find(leadsThere)?.include ?? []);
}

/** The line's own spelling where that finds the same file, or else the way from the includer's folder. */
function* spellingIn(
  map: IncludeMap,
  includer: File,
  { name, link, file }: Include,
): Task<string | undefined> {
  const target = link.targets[0]!;
  const searchers = distinct(
    [includer, ...(yield* readersOf(map, includer))].flatMap((reader) =>
      View.allFor(map, reader).map(({ searcher }) => searcher),
    ),
  );
  const beside =
    name.form === 'quoted' &&
    includer.folder !== file.folder &&
    map.tree.fileAt(`${includer.folder.path}/${name.text}`);
  const holds = searchers.every((searcher) =>
    searcher
      ? searcher.find(name, includer.folder)?.file === target.file
      : includer.folder === file.folder ||
        (target.method !== 'beside' && (!beside || beside === target.file)),
  );
  if (holds) return name.spelling;
  const relative = map.isWorkspaceFile(target.file)
    ? relativeSpellings(includer.folder.path, target.file.path)
    : [];
  return relative.map((path) => `"${path}"`).find(isWritable);
}
