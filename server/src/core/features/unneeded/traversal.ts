/** The order in which a source's files may be read, with some lines taken out. */
import { grown, NONE } from '../../collections';
import { asNearAs } from '../../context/other-builds';
import type { File } from '../../files/nodes';
import type { Include } from '../../map/records';
import type { Origin } from './origins';
import type { Line } from './outline';
import type { Node } from './source-files';

export interface Edits {
  readonly removed: ReadonlySet<Include>;
  /** A file that is to be read right after a line. */
  readonly added?: ReadonlyMap<Include, File>;
  /** The origin is a header, and what files do by being read is judged in its sources. */
  readonly isNamesOnly?: boolean;
}

/** The text of a file between two of its includes, as a range of its entries. */
export interface Segment {
  readonly node: Node;
  /** How many includes come before it. */
  readonly index: number;
  readonly start: number;
  readonly end: number;
  readonly isSure: boolean;
}

const enum Certainty {
  Unread,
  /** Only on a request that nobody makes. It counts as read, but its computed includes do not. */
  Unasked,
  Maybe,
  /** Under a condition in a delayed file, and so read with it as before. */
  AsBefore,
  Sure,
}

interface Frame {
  readonly node: Node;
  readonly certainty: Certainty;
  /** The index of its next segment. */
  stop: number;
  /** Of the line before that segment: what it leads to, how many of those are done, and how surely. */
  targets: readonly File[];
  done: number;
  onward: Certainty;
}

/**
 * One walk over every branch. A file that may have been read is walked again when it surely is, so each comes
 * at the first place where it could be read, and at the last.
 */
export class Traversal {
  readonly segments: Segment[] = [];
  /** The files that may be read, in the order in which they first come. */
  readonly nodes: Node[] = [];
  /** The project's files that a system header is the first to include. A compiler does not warn in those. */
  readonly hushed = new Set<Node>();
  /** The files that define one guard and may both be read, so that it matters which comes first. */
  readonly clashing = new Set<Node>();
  /** The files of which another build of this source may read a copy, with those copies. */
  readonly varying = new Map<Node, readonly File[]>();
  /** It passed an open-ended line after the one that is watched. */
  isOpenEnded = false;
  /** It passed a line that may lead to something that we cannot read. */
  isOpaque = false;
  /** Where the line that is watched first came up, and which files had surely been read by then. */
  gap: { readonly position: number; readonly isSure: (node: Node) => boolean } | undefined;
  /** By node. */
  private certainties: Int32Array;
  private readonly stack: Frame[] = [];

  constructor(
    readonly origin: Origin,
    readonly edits: Edits,
    private readonly watched?: Include,
    /** The files that the watched line used to bring in. */
    private readonly delayed: ReadonlySet<Node> = new Set(),
  ) {
    this.certainties = new Int32Array(origin.sourceFiles.size);
    for (const file of [...origin.forced, origin.file]) this.walk(origin.sourceFiles.nodeOf(file));
  }

  mayRead({ id }: Node): boolean {
    return this.certainties[id]! > Certainty.Unread;
  }

  isSure({ id }: Node): boolean {
    return this.certainties[id] === Certainty.Sure;
  }

  targetsOf({ include, targets }: Line): readonly File[] {
    const added = this.edits.added?.get(include);
    return this.edits.removed.has(include) ? NONE : added ? [...targets, added] : targets;
  }

  private walk(top: Node): void {
    const { stack, origin } = this;
    this.enter(top, Certainty.Sure);
    while (stack.length > 0) {
      const frame = stack[stack.length - 1]!;
      if (frame.done < frame.targets.length) {
        this.enter(origin.sourceFiles.nodeOf(frame.targets[frame.done++]!), frame.onward);
        continue;
      }
      const { node, certainty } = frame;
      const index = frame.stop++;
      this.pass(node, index, certainty === Certainty.Sure);
      if (index === node.lines.length) stack.pop();
      else if (node.lines[index]) this.follow(node.lines[index], frame);
    }
  }

  private enter(node: Node, asIncluded: Certainty): void {
    if (node.id >= this.certainties.length) this.certainties = grown(this.certainties, node.id + 1);
    const certainty: Certainty =
      this.certainties[node.id]! < asIncluded && this.mayBeEmptied(node)
        ? Math.min(asIncluded, Certainty.Maybe)
        : asIncluded;
    if (this.certainties[node.id]! >= certainty) return this.repeat(node);
    if (!this.mayRead(node)) {
      this.nodes.push(node);
      if (!node.isSystem && this.stack.some((frame) => frame.node.isSystem)) this.hushed.add(node);
    }
    this.certainties[node.id] = certainty;
    this.isOpaque ||= !node.names && !node.isSystem;
    if (node.names) this.stack.push({ node, certainty, stop: 0, targets: NONE, done: 0, onward: certainty });
  }

  private mayBeEmptied(node: Node): boolean {
    if (node.names?.guard === undefined) return false;
    if (this.origin.presetKeys.has(node.names.guard)) return true;
    if (node.guardDefiners.length <= 1) return false;
    // Of the targets of one line, a build reads one.
    const alternatives = this.stack.at(-1)?.targets ?? NONE;
    const earlier = node.guardDefiners.filter(
      (other) => other !== node && this.mayRead(other) && !alternatives.includes(other.file),
    );
    for (const other of earlier) this.clashing.add(node).add(other);
    return earlier.length > 0;
  }

  /** The own text of a file with no guard counts each time. The system's only repeat themselves, but for a pragma. */
  private repeat(node: Node): void {
    const { names, isSystem } = node;
    if (!names || names.isOnce || (isSystem && !names.isBare)) return;
    for (let index = 0; index <= names.stops.length; index++) this.pass(node, index, false);
  }

  private pass(node: Node, index: number, isSure: boolean): void {
    const { stops, entries } = node.names!;
    const start = index === 0 ? 0 : stops[index - 1]!.end;
    const end = index === stops.length ? entries.length : stops[index]!.end;
    if (end > start) this.segments.push({ node, index, start, end, isSure });
  }

  private mayBeRequested({ request }: Line, owner: Node): boolean {
    return (
      request === undefined ||
      this.origin.presetKeys.has(request) ||
      this.origin.sourceFiles.requestersOf(request).some((node) => node !== owner && this.mayRead(node))
    );
  }

  private noteCopies({ targets: [target], copies: all }: Line): void {
    const node = this.origin.sourceFiles.nodeOf(target!);
    const copies = this.varying.has(node) ? NONE : asNearAs(target!, this.origin.file.folder, all);
    if (copies.length > 0) this.varying.set(node, copies);
  }

  private follow(line: Line, frame: Frame): void {
    const { include, isSure, isOpaque, isUnbuilt } = line;
    const { node, certainty } = frame;
    const isAsked = certainty > Certainty.Unasked && this.mayBeRequested(line, node);
    const isOpenEnded = line.isOpenEnded && isAsked;
    if (include === this.watched && !this.gap) {
      const soFar = this.certainties.slice();
      this.gap = { position: this.segments.length, isSure: ({ id }) => soFar[id] === Certainty.Sure };
    }
    this.isOpaque ||= isOpenEnded || (isOpaque && !isUnbuilt && !this.edits.removed.has(include));
    this.isOpenEnded ||= isOpenEnded && this.gap !== undefined;
    frame.targets = this.targetsOf(line);
    frame.done = 0;
    if (line.copies.length > 0 && frame.targets.length > 0) this.noteCopies(line);
    if (!isAsked) frame.onward = Certainty.Unasked;
    else if (isSure && !this.varying.has(node)) frame.onward = certainty;
    else
      frame.onward =
        certainty > Certainty.Maybe && this.delayed.has(node) ? Certainty.AsBefore : Certainty.Maybe;
  }
}

/** What a line may bring in, without going into the files that `isKnown`. A file with no guard is never known. */
export function broughtBy(
  line: Line,
  { sourceFiles }: Origin,
  { removed }: Edits,
  isKnown: (node: Node) => boolean,
): { nodes: Set<Node>; isOpaque: boolean } {
  const nodes = new Set<Node>();
  let isOpaque = false;
  const follow = ({ targets, isOpaque: isOwnOpaque }: Line): void => {
    isOpaque ||= isOwnOpaque;
    for (const node of targets.map((file) => sourceFiles.nodeOf(file)))
      if (!node.names?.isOnce || !isKnown(node)) nodes.add(node);
  };
  follow(line);
  for (const { names, lines } of nodes) {
    isOpaque ||= !names;
    for (const inner of lines) if (inner && !removed.has(inner.include)) follow(inner);
  }
  return { nodes, isOpaque };
}
