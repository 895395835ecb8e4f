import type { Placement } from './layout';

const PROPERTIES = [
  'fill',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'opacity',
  'font-family',
  'font-size',
  'font-style',
  'font-weight',
  'text-anchor',
];

/** The picture as a file of its own, with the theme's colours written into it. */
export function exportSvg(scene: SVGGElement, { width, height }: Placement): string {
  const copy = scene.cloneNode(true) as SVGGElement;
  const originals = scene.querySelectorAll('rect, path, text');
  copy.querySelectorAll('rect, path, text').forEach((element, index) => {
    const style = getComputedStyle(originals[index]!);
    for (const property of PROPERTIES) element.setAttribute(property, style.getPropertyValue(property));
  });
  copy.removeAttribute('transform');
  const create = (name: string, attributes: Record<string, string | number>): Element => {
    const element = document.createElementNS(scene.namespaceURI, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
    return element;
  };
  const svg = create('svg', { width, height, viewBox: `0 0 ${width} ${height}` });
  svg.append(create('rect', { width, height, fill: getComputedStyle(document.body).backgroundColor }), copy);
  return `${new XMLSerializer().serializeToString(svg)}\n`;
}
