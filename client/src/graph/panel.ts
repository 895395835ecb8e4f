import * as vscode from 'vscode';
import { type Graph, type GraphOptions, GraphRequest, GraphTextRequest } from '../../../server/src/protocol';
import { fileName } from '../locations';
import type { Server } from '../server';
import type { FromWebview, SaveFormat, ToWebview } from './messages';
import { graphPage } from './page';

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
  private isNew = true;
  private readonly assets: vscode.Uri;
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly server: Server,
    extension: vscode.Uri,
  ) {
    this.assets = vscode.Uri.joinPath(extension, 'dist');
    this.subscription = server.onDidChangeMap(() => this.draw());
  }

  async show(centre: vscode.Uri): Promise<void> {
    this.centre = centre;
    this.panel ??= this.createPanel();
    this.panel.title = `Includes: ${fileName(centre)}`;
    this.panel.reveal();
    await this.change({ unfolded: [] });
  }

  dispose(): void {
    this.panel?.dispose();
    this.subscription.dispose();
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      'includeMap.graph',
      'Include Graph',
      vscode.ViewColumn.Active,
      {
        enableScripts: true,
        localResourceRoots: [this.assets],
      },
    );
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
    if (message.kind === 'loaded') return this.change({});
    if (message.kind === 'options') return this.change(message.options);
    if (message.kind === 'save') return this.save(message.format, message.svg);
    const { kind, key } = this.graph?.nodes[message.node] ?? {};
    if (key === undefined) return;
    if (kind === 'folded') return this.change({ unfolded: [...this.options.unfolded, key] });
    if (message.kind === 'centre') return this.show(vscode.Uri.parse(key));
    await vscode.commands.executeCommand('vscode.open', vscode.Uri.parse(key), {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  private change(options: Partial<GraphOptions>): Promise<void> {
    this.options = { ...this.options, ...options };
    this.isNew = true;
    return this.draw();
  }

  private async draw(): Promise<void> {
    if (!this.panel || (!this.panel.visible && !this.isNew)) return;
    this.loading.cancel();
    const { token } = (this.loading = new vscode.CancellationTokenSource());
    const hasBuild = (this.server.status?.unitCount ?? 0) > 0;
    const options = (this.options = hasBuild ? this.options : { ...this.options, scope: 'all' });
    // After a failure the picture stays; a restarted server announces a change, which draws it again.
    const graph = await this.server
      .ask(GraphRequest, { uri: this.centre.toString(), options }, token)
      .catch(() => undefined);
    if (!graph || token.isCancellationRequested) return;
    const { isNew } = this;
    if (!isNew && JSON.stringify(graph) === JSON.stringify(this.graph)) return;
    [this.graph, this.isNew] = [graph, false];
    await this.panel?.webview.postMessage({ graph, options, hasBuild, isNew } satisfies ToWebview);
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
