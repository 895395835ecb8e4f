/** Takes a line out of a header that does not need it, and gives it to the includers that do. */
import { distinct } from '../../collections';
import { workspaceContext } from '../../context/context';
import { spellInclude } from '../../context/spelling';
import { byPath, type File } from '../../files/nodes';
import { reach } from '../../graph/walk';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import type { Include } from '../../map/records';
import type { Task } from '../../task';
import { isGenerated } from '../../texts/generated';
import type { Harm } from './harm';
import { type Origin, readersOf } from './origins';
import type { Line } from './outline';
import type { Node } from './source-files';
import { Traversal } from './traversal';
import { tryOn } from './trial';

export interface MoveDown {
  /** The files that rely on the line. */
  readonly relying: readonly File[];
  /** The name to include after each of these lines. Undefined when no edit was found that is safe. */
  readonly additions: ReadonlyMap<Include, string> | undefined;
}

/** For a line that is kept for its header's includers. */
export const planMoveDown = slowQuery(
  ['links', 'texts'],
  function* (map: IncludeMap, include: Include): Task<MoveDown> {
    const { file: target, method, searchFolder } = include.link.targets[0]!;
    const readers = yield* readersOf(map, include.file);
    const edits = { removed: new Set<Include>(), added: new Map<Include, File>() };
    const relying = new Set<File>();
    let isSafe = include.condition === undefined && include.link.targets.length === 1;
    for (const reader of readers) {
      for (let outcome; (outcome = yield* tryOn(map, [reader], include, edits)).harm;) {
        const anchor = anchorsFor(map, outcome.origin, outcome.harm, include.file).find(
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
      const style = {
        like: include.name,
        relative: map.isWorkspaceFile(target) ? 'last' : 'never',
        preferred: [include.name.text],
        assumed: method === 'beside' ? undefined : searchFolder,
      } as const;
      const spelling = spellInclude(anchor.file, target, workspaceContext(map), style);
      if (spelling) additions.set(anchor, spelling);
      else isSafe = false;
    }
    return { relying: [...relying].sort(byPath), additions: isSafe ? additions : undefined };
  },
);

/**
 * The lines after which the include could stand, the best first: in the file that misses it, in the source, or where
 * the header is included. Each surely reads the header, so no configuration gets a file that it did not have.
 */
function anchorsFor(map: IncludeMap, origin: Origin, harm: Harm, header: File): Include[] {
  if (harm.kind === 'opaque' || harm.kind === 'varies') return [];
  const { sourceFiles } = origin;
  const leadsThere = (line: Line | undefined): line is Line => {
    const starts = line?.targets.length === 1 && !line.stop.isNested ? line.targets : [];
    return reach(starts, (file) =>
      sourceFiles.nodeOf(file).lines.flatMap((inner) => (inner?.isSure ? inner.targets : [])),
    ).has(header);
  };
  const read = new Traversal(origin, { removed: new Set() }).nodes;
  const includers = read.filter(({ lines }) => lines.some((line) => line?.targets.includes(header)));
  const isEditable = ({ file }: Node): boolean =>
    file !== header && map.isWorkspaceFile(file) && !isGenerated(map, file);
  return distinct([...('name' in harm ? [harm.node] : []), sourceFiles.nodeOf(origin.file), ...includers])
    .filter(isEditable)
    .flatMap(({ lines }) => lines.find(leadsThere)?.include ?? []);
}
