import { getOrCreate } from '../../collections';
import { byPath, type File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { Task } from '../../task';
import { countOf } from '../../text';
import { areTogether, tanglesIn } from '../cycles';
import { byFolder, splitFolders } from '../folding';
import { type Direction, forEachStep, type Scope, type Walk, walkIn } from '../reach';
import type { Groups } from '../strong-components';
import { tellingPart } from '../telling';
import type { Graph, GraphEdge, GraphNode, GraphOptions } from './graph';

/** A ring of more files than this is folded. */
const MOST_PER_RING = 28;
/** An opened fold shows up to this many of its own files. */
const MOST_WHEN_UNFOLDED = 150;

/** The picture around a file. Folded files are not followed further. */
export function* neighbourhood(map: IncludeMap, centre: File, options: GraphOptions): Task<Graph> {
  const picture = new Picture(map, (yield* tanglesIn(map, options.scope)).groups);
  picture.addFile(centre, 'centre');
  for (const direction of directionsOf(options)) {
    const seen = new Set([centre]);
    let ring = [centre];
    for (let depth = 0; depth < options.depth && ring.length > 0; depth++) {
      const next = nextRing(map, ring, direction, options, (file) => seen.has(file));
      for (const file of next) seen.add(file);
      // On a cycle, a file is met in both directions, and is drawn once.
      picture.anchors = new Set(ring);
      picture.addRing(
        next.filter((file) => !picture.has(file)),
        `${direction} ${depth} `,
        options.unfolded,
      );
      ring = next.filter((file) => picture.showsByItself(file));
    }
  }
  return picture.finish(options.scope, options.groupByFolder);
}

/** The same files with nothing folded. */
export function neighbourhoodFiles(map: IncludeMap, centre: File, options: GraphOptions): Set<File> {
  const files = new Set([centre]);
  for (const direction of directionsOf(options)) {
    const seen = new Set([centre]);
    let ring = [centre];
    for (let depth = 0; depth < options.depth && ring.length > 0; depth++) {
      ring = nextRing(map, ring, direction, options, (file) => seen.has(file));
      for (const file of ring) seen.add(file);
    }
    for (const file of seen) files.add(file);
  }
  return files;
}

/** Every workspace file, and what they include. */
export function* wholeGraph(map: IncludeMap, options: GraphOptions): Task<Graph> {
  const picture = new Picture(map, (yield* tanglesIn(map, options.scope)).groups);
  const files = map.files().sort(byPath);
  for (const file of files) picture.addFile(file);
  for (const file of nextRing(map, files, 'includes', options, (known) => picture.has(known)))
    picture.addFile(file);
  return picture.finish(options.scope, options.groupByFolder);
}

function directionsOf({ direction }: GraphOptions): Direction[] {
  return direction === 'both' ? ['includes', 'includers'] : [direction];
}

const withForced = (scope: Scope, direction: Direction): Walk => ({
  ...walkIn(scope, direction),
  forced: true,
});

function nextRing(
  map: IncludeMap,
  ring: readonly File[],
  direction: Direction,
  options: GraphOptions,
  isKnown: (file: File) => boolean,
): File[] {
  const next = new Set<File>();
  for (const file of ring)
    forEachStep(
      map,
      file,
      withForced(options.scope, direction),
      (other) => isKnown(other) || next.add(other),
    );
  return [...next]
    .filter((file) => !options.hideSystem || !map.environment.isSystem(file.folder))
    .sort(byPath);
}

class Picture {
  /** The ring before the one being added. A fold is joined to these alone, or it would be joined to everything. */
  anchors = new Set<File>();
  private readonly foldAnchors = new Map<number, ReadonlySet<File>>();
  private readonly nodes: GraphNode[] = [];
  private readonly nodeOf = new Map<File, number>();

  constructor(
    private readonly map: IncludeMap,
    private readonly groups: Groups,
  ) {}

  has(file: File): boolean {
    return this.nodeOf.has(file);
  }

  showsByItself(file: File): boolean {
    return this.nodes[this.nodeOf.get(file)!]!.kind !== 'folded';
  }

  addFile(file: File, kind?: GraphNode['kind']): void {
    const { layout, environment } = this.map;
    kind ??= environment.isSystem(file.folder) ? 'system' : 'file';
    const node = {
      kind,
      label: file.name,
      folder: layout.label(file.folder),
      telling: tellingPart(this.map, file),
      key: layout.visiblePath(file),
    };
    this.nodeOf.set(file, this.nodes.push(node) - 1);
  }

  /** `ringKey` tells this ring's folds from another's. */
  addRing(files: readonly File[], ringKey: string, unfolded: readonly string[]): void {
    if (files.length <= MOST_PER_RING) return this.addFiles(files);
    const { top, folds, loose } = splitFolders(byFolder(this.map, files, (file) => file));
    for (const { folder, items } of folds) {
      if (unfolded.includes(ringKey + folder)) this.addRing(items, ringKey, unfolded);
      else this.addFold(items, folder, ringKey + folder);
    }
    const looseKey = `${ringKey}${top}*`;
    if (loose.length > MOST_PER_RING / 4 && !unfolded.includes(looseKey)) {
      return this.addFold(loose, folds.length > 0 ? `${top}…` : top || './', looseKey);
    }
    this.addFiles(loose.slice(0, MOST_WHEN_UNFOLDED));
    if (loose.length > MOST_WHEN_UNFOLDED)
      this.addFold(loose.slice(MOST_WHEN_UNFOLDED), `${top}…`, undefined);
  }

  /** Draws one edge for all the includes between two nodes, as sure as the surest of them. */
  finish(scope: Scope, groupByFolder: boolean): Graph {
    const edges = new Map<string, GraphEdge>();
    const joins = (node: number, other: File): boolean => this.foldAnchors.get(node)?.has(other) ?? true;
    for (const [file, from] of this.nodeOf) {
      forEachStep(this.map, file, withForced(scope, 'includes'), (target, include) => {
        const to = this.nodeOf.get(target);
        if (to === undefined || !joins(from, target) || !joins(to, file)) return;
        const edge = this.edgeFor(include, target, from, to);
        const known = getOrCreate(edges, `${from} ${to}`, () => edge);
        edges.set(`${from} ${to}`, {
          ...edge,
          inactive: edge.inactive && known.inactive,
          guessed: edge.guessed && known.guessed,
          cyclic: edge.cyclic || known.cyclic,
          condition: edge.condition === known.condition ? edge.condition : undefined,
        });
      });
    }
    return { nodes: this.nodes, edges: [...edges.values()], groupByFolder };
  }

  private edgeFor(
    { file, state, link, condition }: Include,
    target: File,
    from: number,
    to: number,
  ): GraphEdge {
    const cyclic = areTogether(this.groups, file, target);
    return {
      from,
      to,
      inactive: state === 'inactive',
      guessed: link.resolution === 'guessed',
      cyclic,
      condition,
    };
  }

  private addFiles(files: readonly File[]): void {
    for (const file of files) this.addFile(file);
  }

  private addFold(files: readonly File[], folder: string, key: string | undefined): void {
    const node =
      this.nodes.push({
        kind: 'folded',
        label: `${folder} (${countOf(files.length, 'file')})`,
        folder: '',
        key,
      }) - 1;
    this.foldAnchors.set(node, this.anchors);
    for (const file of files) this.nodeOf.set(file, node);
  }
}
