import type { Graph, GraphOptions } from '../../../server/src/protocol';

export type SaveFormat = 'svg' | 'dot' | 'mermaid';

export interface ToWebview {
  readonly graph: Graph;
  readonly options: GraphOptions;
  readonly hasBuild: boolean;
  /** What to bring into view: a range of nodes, such as the centre of a new picture. With none, the view stays. */
  readonly focus?: { readonly first: number; readonly end: number };
}

/** Nodes are named by index, so the webview can name no file that the picture does not have. */
export type FromWebview =
  | { readonly kind: 'loaded' }
  | { readonly kind: 'options'; readonly options: Omit<GraphOptions, 'unfolded'> }
  | { readonly kind: 'open' | 'centre'; readonly node: number }
  | { readonly kind: 'fold'; readonly fold: number }
  | { readonly kind: 'save'; readonly format: SaveFormat; readonly svg: string };
