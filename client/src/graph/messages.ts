import type { Graph, GraphOptions } from '../../../server/src/protocol';

export type SaveFormat = 'svg' | 'dot' | 'mermaid';

export interface ToWebview {
  readonly graph: Graph;
  readonly options: GraphOptions;
  readonly hasBuild: boolean;
  /** The picture is of something else than before, so it is fitted to the window. */
  readonly isNew: boolean;
}

/** Nodes are named by index, so the webview can name no file that the picture does not have. */
export type FromWebview =
  | { readonly kind: 'loaded' }
  | { readonly kind: 'options'; readonly options: Omit<GraphOptions, 'unfolded'> }
  | { readonly kind: 'open' | 'centre'; readonly node: number }
  | { readonly kind: 'save'; readonly format: SaveFormat; readonly svg: string };
