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
    ranksep: 56,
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
  const { width, height } = model.graph() as Box;
  return {
    width,
    height,
    nodes: nodes.map((_, index) => model.node(`n${index}`) as Box),
    edges: edges.map(({ from, to }) => (model.edge(`n${from}`, `n${to}`) as { points: Point[] }).points),
    groups: folders.map((folder, index) => ({ ...(model.node(`g${index}`) as Box), folder })),
  };
}
