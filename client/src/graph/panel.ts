import * as vscode from 'vscode';
import { type Graph, type GraphOptions, GraphRequest, GraphTextRequest } from '../../../server/src/protocol';
import { fileName } from '../locations';
import { Remembered } from '../memory';
import type { Server } from '../server';
import type { FromWebview, SaveFormat, ToWebview } from './messages';
import { graphPage } from './page';

const VIEW_TYPE = 'includeMap.graph';
const EXTENSIONS: Record<SaveFormat, string> = { svg: 'svg', dot: 'dot', mermaid: 'mmd' };

/** The one webview that shows the include graph, and follows the map while it can be seen. */
export class GraphPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private centre!: vscode.Uri;
  private graph: Graph | undefined;
  private options: GraphOptions = {
    direction: 'both',
    depth: 1,
    hideSystem: true,
    groupByFolder: false,
    scope: 'all',
    unfolded: [],
  };
  private loading = new vscode.CancellationTokenSource();
  /** What the next drawing brings into view: the centre, or the fold with this key. */
  private focus: { readonly fold?: string } | undefined;
  private readonly stored: Remembered<{ readonly centre: string; readonly options: GraphOptions }>;
  /** A message to a page that is still loading may be lost. */
  private isLoaded = false;
  private readonly assets: vscode.Uri;
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly server: Server,
    { extensionUri, workspaceState }: vscode.ExtensionContext,
  ) {
    this.assets = vscode.Uri.joinPath(extensionUri, 'dist');
    this.stored = new Remembered(workspaceState, VIEW_TYPE);
    this.subscription = vscode.Disposable.from(
      server.onDidChangeMap(() => this.draw()),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => Promise.resolve(this.restore(panel)),
      }),
    );
  }

  async show(centre: vscode.Uri): Promise<void> {
    this.centre = centre;
    this.panel ??= this.adopt(
      vscode.window.createWebviewPanel(VIEW_TYPE, 'Include Graph', vscode.ViewColumn.Active),
    );
    this.panel.title = `Includes: ${fileName(centre)}`;
    this.panel.reveal();
    await this.change({ unfolded: [] });
  }

  dispose(): void {
    this.subscription.dispose();
  }

  /** After a reload. The page itself remembers its zoom. */
  private restore(panel: vscode.WebviewPanel): void {
    const stored = this.stored.get();
    if (!stored || this.panel) return void panel.dispose();
    this.centre = vscode.Uri.parse(stored.centre);
    this.options = stored.options;
    this.panel = this.adopt(panel);
  }

  private adopt(panel: vscode.WebviewPanel): vscode.WebviewPanel {
    this.isLoaded = false;
    panel.onDidChangeViewState(() => (this.isLoaded &&= panel.visible));
    panel.webview.options = { enableScripts: true, localResourceRoots: [this.assets] };
    panel.webview.html = graphPage(panel.webview, this.assets);
    panel.webview.onDidReceiveMessage((message: FromWebview) =>
      this.receive(message).catch((error: Error) =>
        vscode.window.showErrorMessage(`Include Map: ${error.message}`),
      ),
    );
    panel.onDidDispose(() => {
      this.loading.cancel();
      this.panel = undefined;
    });
    return panel;
  }

  private async receive(message: FromWebview): Promise<void> {
    if (message.kind === 'loaded') {
      // The page is made anew whenever its tab comes back.
      [this.graph, this.isLoaded] = [undefined, true];
      return this.draw();
    }
    if (message.kind === 'fold') {
      const key = this.graph?.openFolds?.[message.fold]?.key;
      return this.change({ unfolded: this.options.unfolded.filter((each) => each !== key) }, key);
    }
    if (message.kind === 'options') return this.change(message.options);
    if (message.kind === 'save') return this.save(message.format, message.svg);
    const { kind, key } = this.graph?.nodes[message.node] ?? {};
    if (key === undefined) return;
    if (kind === 'folded') return this.change({ unfolded: [...this.options.unfolded, key] }, key);
    if (message.kind === 'centre') return this.show(vscode.Uri.parse(key));
    await vscode.commands.executeCommand('vscode.open', vscode.Uri.parse(key), {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  private change(options: Partial<GraphOptions>, fold?: string): Promise<void> {
    this.options = { ...this.options, ...options };
    this.stored.set({ centre: this.centre.toString(), options: this.options });
    this.focus = { fold };
    return this.draw();
  }

  private async draw(): Promise<void> {
    if (!this.panel?.visible) return;
    this.loading.cancel();
    const { token } = (this.loading = new vscode.CancellationTokenSource());
    const hasBuild = (this.server.status?.unitCount ?? 0) > 0;
    const options: GraphOptions = hasBuild ? this.options : { ...this.options, scope: 'all' };
    // After a failure the picture stays; a restarted server announces a change, which draws it again.
    const graph = await this.server
      .ask(GraphRequest, { uri: this.centre.toString(), options }, token)
      .catch(() => undefined);
    if (!graph || token.isCancellationRequested) return;
    const focus = this.focus && nodesOf(graph, this.focus.fold);
    if (!this.panel || (!focus && JSON.stringify(graph) === JSON.stringify(this.graph))) return;
    this.graph = graph;
    if (graph.subject) this.panel.title = `Includes: ${graph.subject}`;
    if (this.isLoaded) this.focus = undefined;
    await this.panel.webview.postMessage({ graph, options, hasBuild, focus } satisfies ToWebview);
  }

  private async save(format: SaveFormat, svg: string): Promise<void> {
    const folder =
      vscode.workspace.getWorkspaceFolder(this.centre)?.uri ?? vscode.Uri.joinPath(this.centre, '..');
    const target = await vscode.window.showSaveDialog({
      defaultUri: vscode.Uri.joinPath(folder, `${fileName(this.centre)}.${EXTENSIONS[format]}`),
    });
    if (!target) return;
    const text =
      format === 'svg'
        ? svg
        : await this.server.ask(GraphTextRequest, {
            uri: this.centre.toString(),
            options: this.options,
            format,
          });
    await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  }
}

/** What a fold shows, open or closed; with no key, the centre. */
function nodesOf({ nodes, openFolds }: Graph, fold: string | undefined): ToWebview['focus'] {
  const closed = Math.max(0, fold === undefined ? 0 : nodes.findIndex(({ key }) => key === fold));
  return openFolds?.find(({ key }) => key === fold) ?? { first: closed, end: closed + 1 };
}
