import { graphlib, layout } from '@dagrejs/dagre';
import type { Graph } from '../../../../server/src/protocol';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Its point is its centre. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** Where everything goes. Nodes and edges are in the order of the graph's. */
export interface Placement {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly Box[];
  readonly edges: readonly (readonly Point[])[];
  readonly groups: readonly (Box & { readonly folder: string })[];
}

export function place(
  { nodes, edges, groupByFolder }: Graph,
  sizeOf: (node: number) => Pick<Box, 'width' | 'height'>,
): Placement {
  const model = new graphlib.Graph({ compound: groupByFolder });
  model.setGraph({
    rankdir: 'LR',
    nodesep: groupByFolder ? 16 : 8,
    ranksep: 80,
    edgesep: 8,
    marginx: 16,
    marginy: 16,
  });
  const folders = groupByFolder ? [...new Set(nodes.map(({ folder }) => folder))].filter(Boolean) : [];
  folders.forEach((_, index) => model.setNode(`g${index}`, {}));
  nodes.forEach(({ folder }, index) => {
    model.setNode(`n${index}`, { ...sizeOf(index) });
    if (folders.includes(folder)) model.setParent(`n${index}`, `g${folders.indexOf(folder)}`);
  });
  for (const { from, to } of edges) model.setEdge(`n${from}`, `n${to}`, {});
  layout(model);
  const boxOf = (node: number): Box => model.node(`n${node}`) as Box;
  const { width, height } = model.graph() as Box;
  return {
    width,
    height,
    nodes: nodes.map((_, index) => boxOf(index)),
    edges: edges.map(({ from, to }) => {
      const { points } = model.edge(`n${from}`, `n${to}`) as { points: Point[] };
      return from === to ? points : route(boxOf(from), points.slice(1, -1), boxOf(to));
    }),
    groups: folders.map((folder, index) => ({ ...(model.node(`g${index}`) as Box), folder })),
  };
}

/**
 * Edges meet boxes at their sides. Aimed at the centres, as dagre has them, they pass behind the boxes above
 * and below. An edge that runs backwards is set lower, apart from the one that it answers.
 */
function route(from: Box, between: readonly Point[], to: Box): Point[] {
  const sign = Math.sign(to.x - from.x);
  const drop = sign < 0 ? 10 : 0;
  const side = ({ x, y, width }: Box, direction: number): Point => ({
    x: x + (direction * width) / 2,
    y: y + drop,
  });
  return [side(from, sign), ...(between.length > 1 ? between : []), side(to, -sign)];
}
