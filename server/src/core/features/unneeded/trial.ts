/** What taking out one more line does to the sources that read it. */
import { getOrCreate } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { Library } from '../../names/library';
import type { Task } from '../../task';
import { harmToOtherBoards } from './boards';
import { misplacedAmong } from './emission';
import { flagKeysOf } from './flag-keys';
import type { Harm } from './harm';
import { actingByMacro, acts, harmOfLosing } from './loss';
import { harmOfDelaying } from './order';
import { load, type Origin, originsOf } from './origins';
import type { Node } from './source-files';
import { broughtBy, type Edits, Traversal } from './traversal';

/** For each source, the files that it would no longer read. */
export type Savings = ReadonlyMap<File, ReadonlySet<File>>;

/** The first harm and the file that suffers it, or else what is saved. */
export type Outcome =
  { readonly harm: Harm; readonly origin: Origin } | { readonly harm?: undefined; readonly savings: Savings };

export function* tryOn(
  map: IncludeMap,
  files: readonly File[],
  include: Include,
  edits: Edits,
): Task<Outcome> {
  const savings = new Map<File, Set<File>>();
  for (const file of files)
    for (const origin of originsOf(map, file)) {
      yield* load(origin);
      const outcome = yield* tryWithout(map, origin, include, edits);
      if (outcome.harm) return outcome;
      addSavings(savings, outcome.savings);
      yield;
    }
  return { savings };
}

/** A file counts once for a source, however many lines or builds would drop it. */
export function addSavings(total: Map<File, Set<File>>, more: Savings): void {
  for (const [source, files] of more)
    for (const file of files) getOrCreate(total, source, () => new Set()).add(file);
}

export function bytesOf(map: IncludeMap, savings: Savings): number {
  let bytes = 0;
  for (const files of savings.values()) for (const file of files) bytes += map.scanOf(file).size;
  return bytes;
}

function* tryWithout(map: IncludeMap, origin: Origin, include: Include, edits: Edits): Task<Outcome> {
  const owner = origin.sourceFiles.nodeOf(include.file);
  const line = owner.lines.find((each) => each?.include === include);
  const before = new Traversal(origin, { removed: edits.removed }, include);
  if (!line || !before.gap) {
    const mayReach = before.isOpaque || before.mayRead(owner);
    return mayReach ? { harm: { kind: 'opaque' }, origin } : { savings: new Map() };
  }
  const brought = broughtBy(line, origin, edits, before.gap.isSure);
  if (brought.nodes.size === 0 && !brought.isOpaque) return { savings: new Map() };
  yield;

  const after = new Traversal(
    origin,
    { ...edits, removed: new Set([...edits.removed, include]) },
    include,
    brought.nodes,
  );
  const lost = broughtBy(line, origin, edits, (node) => after.isSure(node));
  yield;
  const flagKeys = yield* flagKeysOf(map, origin.file);
  const library = Library.of(map);
  const { vocabulary } = library;
  const loss = harmOfLosing(
    new Set([...lost.nodes].filter(({ names }) => names)),
    after,
    flagKeys,
    vocabulary,
  );
  if (loss) return { harm: loss, origin };
  const acting = !edits.isNamesOnly && [...lost.nodes].find((node) => node.names && acts(node));
  if (acting) return { harm: { kind: 'acts', node: acting }, origin };
  const macroUser = !edits.isNamesOnly && actingByMacro(brought.nodes, lost.nodes, before);
  if (macroUser) return { harm: { kind: 'actsByMacro', node: macroUser }, origin };
  if (lost.isOpaque || (after.isOpaque && lost.nodes.size > 0) || before.isOpenEnded)
    return { harm: { kind: 'opaque' }, origin };
  const clashing = [...before.clashing, ...after.clashing].find((node) => brought.nodes.has(node));
  if (clashing) return { harm: { kind: 'clashes', node: clashing }, origin };
  for (const copy of [...before.varying.values()].flat()) {
    library.namesOf(copy);
    yield;
  }
  const elsewhere = harmToOtherBoards(brought.nodes, before, library);
  if (elsewhere) return { harm: elsewhere, origin };
  yield;
  const delayed = new Set([...brought.nodes].filter((node) => node.names && after.mayRead(node)));
  const misplaced = edits.isNamesOnly ? undefined : misplacedAmong(delayed, before, after);
  if (misplaced) return { harm: { kind: 'misplaced', node: misplaced }, origin };
  const warning = [...before.hushed].find((node) => after.mayRead(node) && !after.hushed.has(node));
  const harm =
    harmOfDelaying(delayed, before, after, vocabulary) ?? (warning && { kind: 'warns', node: warning });
  if (harm) return { harm, origin };
  const unread = [...lost.nodes].filter((node) => !after.mayRead(node));
  return { savings: savingsOf(map, origin, unread) };
}

/** With a build, only what it reads counts. */
function savingsOf(map: IncludeMap, origin: Origin, nodes: readonly Node[]): Savings {
  const isRead = ({ file }: Node): boolean =>
    !map.build?.useOf(origin.file) || map.build.useOf(file) !== undefined;
  return new Map(
    map.isSource(origin.file) ? [[origin.file, new Set(nodes.filter(isRead).map(({ file }) => file))]] : [],
  );
}
