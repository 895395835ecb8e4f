import { select } from 'd3-selection';
import { zoom, zoomIdentity, type ZoomTransform } from 'd3-zoom';
import type { Placement, Point } from './layout';

const PAN_STEP = 60;
const PANS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: 1, y: 0 },
  ArrowRight: { x: -1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};
const ZOOMS: Readonly<Record<string, number>> = { '+': 1.25, '=': 1.25, '-': 0.8 };
/** A new picture is not shrunk until it cannot be read; it is shown around its centre instead. */
const SMALLEST_READABLE = 0.6;

export type Zoom = Pick<ZoomTransform, 'k' | 'x' | 'y'>;

export interface Viewport {
  fit(placement: Placement): void;
  /** Brings some nodes into view, or if they are too many, the middle of them. */
  present(placement: Placement, nodes: readonly Point[]): void;
}

/** Pans and zooms the scene by mouse, touch and keyboard. */
export function createViewport(
  canvas: SVGSVGElement,
  scene: SVGGElement,
  earlier: Zoom | undefined,
  onZoom: (zoom: Zoom) => void,
): Viewport {
  const behaviour = zoom<SVGSVGElement, unknown>().scaleExtent([0.05, 4]).clickDistance(4);
  behaviour.on('zoom', ({ transform }: { transform: ZoomTransform }) => {
    scene.setAttribute('transform', transform.toString());
    onZoom({ k: transform.k, x: transform.x, y: transform.y });
  });
  const selection = select(canvas).call(behaviour).on('dblclick.zoom', null);
  if (earlier) behaviour.transform(selection, zoomIdentity.translate(earlier.x, earlier.y).scale(earlier.k));

  const scaleToFit = ({ width, height }: Placement): number =>
    Math.min(1.15, canvas.clientWidth / width, canvas.clientHeight / height);
  const show = ({ x, y }: Point, scale: number): void =>
    behaviour.transform(
      selection,
      zoomIdentity
        .translate(canvas.clientWidth / 2, canvas.clientHeight / 2)
        .scale(scale)
        .translate(-x, -y),
    );
  const fit = (placement: Placement): void =>
    show({ x: placement.width / 2, y: placement.height / 2 }, scaleToFit(placement));

  canvas.addEventListener('keydown', (event) => {
    const [pan, factor] = [PANS[event.key], ZOOMS[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey || !(pan ?? factor)) return;
    if (pan) behaviour.translateBy(selection, pan.x * PAN_STEP, pan.y * PAN_STEP);
    if (factor) behaviour.scaleBy(selection, factor);
    event.preventDefault();
  });
  canvas.addEventListener('focusin', ({ target }) => {
    const [node, view] = [(target as Element).getBoundingClientRect(), canvas.getBoundingClientRect()];
    const isHidden =
      node.right < view.left || node.left > view.right || node.bottom < view.top || node.top > view.bottom;
    const position = (target as SVGGElement).transform.baseVal.consolidate()?.matrix;
    if (isHidden && position) behaviour.translateTo(selection, position.e, position.f);
  });
  const present = (placement: Placement, nodes: readonly Point[]): void => {
    const scale = Math.max(SMALLEST_READABLE, scaleToFit(placement));
    const { x, y } =
      nodes.toSorted((a, b) => a.y - b.y || a.x - b.x)[nodes.length >> 1] ?? placement.nodes[0]!;
    show(
      {
        x: within(x, placement.width, canvas.clientWidth / scale),
        y: within(y, placement.height, canvas.clientHeight / scale),
      },
      scale,
    );
  };
  return { fit, present };
}

/** The middle nearest to `wanted` for a view of that size, which leaves no side empty while the other is cut off. */
function within(wanted: number, picture: number, view: number): number {
  return picture <= view ? picture / 2 : Math.min(Math.max(wanted, view / 2), picture - view / 2);
}
