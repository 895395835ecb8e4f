import type { GraphOptions } from '../../../../server/src/protocol';
import type { FromWebview, SaveFormat, ToWebview } from '../messages';
import { draw } from './drawing';
import type { Placement } from './layout';
import { exportSvg } from './svg-export';
import { createViewport, type Zoom } from './viewport';

declare function acquireVsCodeApi(): {
  postMessage(message: FromWebview): void;
  getState(): Zoom | undefined;
  setState(zoom: Zoom): void;
};

const editor = acquireVsCodeApi();
const form = document.querySelector('form')!;
const folds = document.getElementById('folds')!;
const canvas = document.querySelector('svg')!;
const scene = canvas.appendChild(document.createElementNS('http://www.w3.org/2000/svg', 'g'));
const viewport = createViewport(canvas, scene, editor.getState(), (zoom) => editor.setState(zoom));
const field = (name: string): HTMLInputElement => form.elements.namedItem(name) as HTMLInputElement;
let placement: Placement | undefined;

function show({ graph, options, hasBuild, focus }: ToWebview): void {
  field('direction').value = options.direction;
  field('depth').value = String(options.depth);
  field('hideSystem').checked = options.hideSystem;
  field('groupByFolder').checked = options.groupByFolder;
  field('thisBuild').checked = options.scope === 'build';
  document.getElementById('scope')!.hidden = !hasBuild;
  const basis = options.scope === 'build' ? 'As this build compiles it.' : 'Every #if branch counts.';
  const emptiness =
    graph.nodes.length === 0
      ? 'This file is not on disk.'
      : graph.edges.length === 0
        ? 'No includes to show with these options.'
        : undefined;
  document.getElementById('basis')!.textContent = emptiness ?? basis;

  const hadFocus = scene.contains(document.activeElement) || folds.contains(document.activeElement);
  folds.replaceChildren(...(graph.openFolds ?? []).map(({ label }, fold) => foldButton(label, fold)));
  scene.replaceChildren();
  placement =
    graph.nodes.length === 0
      ? undefined
      : draw(scene, graph, (node, centres) =>
          editor.postMessage({ kind: centres ? 'centre' : 'open', node }),
        );
  if (placement && (focus || !editor.getState()))
    viewport.present(placement, placement.nodes.slice(focus?.first ?? 0, focus?.end ?? 1));
  if (hadFocus) canvas.focus();
}

function foldButton(label: string, fold: number): HTMLElement {
  const button = Object.assign(document.createElement('button'), {
    type: 'button',
    textContent: `Fold ${label}`,
  });
  button.addEventListener('click', () => editor.postMessage({ kind: 'fold', fold }));
  return button;
}

function readOptions(): Omit<GraphOptions, 'unfolded'> {
  return {
    direction: field('direction').value as GraphOptions['direction'],
    depth: Number(field('depth').value),
    hideSystem: field('hideSystem').checked,
    groupByFolder: field('groupByFolder').checked,
    scope: field('thisBuild').checked ? 'build' : 'all',
  };
}

window.addEventListener('message', ({ data }: MessageEvent<ToWebview>) => show(data));
form.addEventListener('submit', (event) => event.preventDefault());
form.addEventListener(
  'change',
  () => form.reportValidity() && editor.postMessage({ kind: 'options', options: readOptions() }),
);
document.getElementById('fit')!.addEventListener('click', () => placement && viewport.fit(placement));
for (const button of form.querySelectorAll<HTMLElement>('[data-format]')) {
  button.addEventListener(
    'click',
    () =>
      placement &&
      editor.postMessage({
        kind: 'save',
        format: button.dataset.format as SaveFormat,
        svg: exportSvg(scene, placement),
      }),
  );
}
editor.postMessage({ kind: 'loaded' });
