import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** The fixed frame of the picture. No name from the workspace is ever put into HTML. */
export function graphPage(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'" />
    <link rel="stylesheet" href="${asset('graph.css')}" />
    <title>Include Graph</title>
  </head>
  <body>
    <form id="options" aria-label="Graph options">
      <select name="direction" aria-label="Direction">
        <option value="both">Both ways</option>
        <option value="includers">Includers</option>
        <option value="includes">Includes</option>
      </select>
      <label>Depth <input name="depth" type="number" min="1" max="9" required /></label>
      <label><input name="hideSystem" type="checkbox" /> Hide system headers</label>
      <label><input name="groupByFolder" type="checkbox" /> Group by folder</label>
      <label id="scope"><input name="thisBuild" type="checkbox" /> This build only</label>
      <span class="actions">
        <button type="button" id="fit">Fit</button>
        Save
        <button type="button" data-format="svg">SVG</button>
        <button type="button" data-format="dot">DOT</button>
        <button type="button" data-format="mermaid">Mermaid</button>
      </span>
    </form>
    <nav id="folds" aria-label="Opened folders"></nav>
    <svg id="canvas" tabindex="0" role="group" aria-label="Include graph. Arrow keys pan, plus and minus zoom, Tab goes through the files."></svg>
    <footer>
      <span id="basis" role="status"></span>
      <span class="key cyclic">cycle</span>
      <span class="key inactive">not compiled</span>
      <span>▷ may mean another file</span>
      <span>Click or Enter opens; with Shift, centres.</span>
    </footer>
    <script nonce="${nonce}" src="${asset('graph.js')}"></script>
  </body>
</html>`;
}
