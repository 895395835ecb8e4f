/** Whether a source's code and data would come out in another order. */
import { sameItems } from '../../collections';
import { Action, Flag, keyIn, Role, roleOf } from '../../names/file-names';
import type { Node } from './source-files';
import type { Segment, Traversal } from './traversal';

/** A file that bears on the text after it, or that emits something, and that has changed places with another. */
export function misplacedAmong(
  delayed: ReadonlySet<Node>,
  before: Traversal,
  after: Traversal,
): Node | undefined {
  const own = [...delayed].filter(({ isSystem }) => !isSystem);
  const { segments, gap } = after;
  const passed = segments.slice(gap!.position, segments.findLastIndex(({ node }) => delayed.has(node)) + 1);
  const steering = [...own, ...passed.map(({ node }) => node)].find(
    ({ isSystem, names }) => names!.action === Action.Steers && (!isSystem || names!.isBare),
  );
  if (steering || own.length === 0) return steering;
  const called = after.origin.isOptimized ? new Set<Node>() : withCalledFunctions(after);
  const emits = (node: Node): boolean =>
    node.file === after.origin.file ||
    called.has(node) ||
    (!node.isSystem && node.names!.action >= Action.Emits);
  const emitters = own.filter(emits);
  if (emitters.length === 0) return undefined;
  const isOutput = (segment: Segment): boolean => emits(segment.node) && declares(segment);
  const orderIn = ({ segments }: Traversal): string[] =>
    segments.filter(isOutput).map(({ node, index }) => `${node.file.id} ${index}`);
  if (!sameItems(orderIn(before), orderIn(after))) return emitters[0];
  // The walk meets a file only at its first and last possible places. A configuration may read it between them.
  const crossed = passed.findIndex((segment) => !delayed.has(segment.node) && isOutput(segment));
  return crossed < 0 ? undefined : passed.slice(crossed).find(({ node }) => emitters.includes(node))?.node;
}

function declares({ node, start, end }: Segment): boolean {
  return node.names!.entries.subarray(start, end).some((entry) => roleOf(entry) > Role.Macro);
}

/** The files that define a function which the source names, or which such a file names in turn. */
function withCalledFunctions({ origin, nodes }: Traversal): Set<Node> {
  const definers = new Map<number, Node>();
  for (const node of nodes)
    for (const entry of node.names?.entries ?? [])
      if (roleOf(entry) === Role.Declared && entry & Flag.Body) definers.set(keyIn(entry), node);
  const called = new Set([origin.sourceFiles.nodeOf(origin.file)]);
  for (const { names } of called) {
    for (const entry of names?.entries ?? []) {
      const definer = roleOf(entry) <= Role.InMacro && definers.get(keyIn(entry));
      if (definer) called.add(definer);
    }
  }
  return called;
}
