import { formatNumber } from '../../../server/src/core/text';
import type { Row } from '../../../server/src/protocol';

/** A row of an answer, with its place in the tree. */
export interface ResultNode extends Omit<Row, 'children'> {
  readonly parent: ResultNode | undefined;
  readonly members: ResultNode[];
}

/** A tree view sends all the rows of a level to the window at once. */
const PAGE = 500;

/** Puts the rows after each heading under it, and a long run of rows into pages. */
export function nest(rows: readonly Row[]): ResultNode[] {
  const starts = rows.flatMap(({ icon }, index) => (icon === 'heading' ? index : []));
  const sections = starts.map((start, index) => {
    const members = rows.slice(start + 1, starts[index + 1]);
    return group({ ...rows[start]!, description: formatNumber(members.length) }, undefined, members);
  });
  return [...paged(rows.slice(0, starts[0]), undefined), ...sections];
}

export function leavesOf(nodes: readonly ResultNode[]): ResultNode[] {
  return nodes.flatMap((node) => (node.members.length > 0 ? leavesOf(node.members) : node));
}

function group(row: Row, parent: ResultNode | undefined, rows: readonly Row[]): ResultNode {
  const node: ResultNode = { ...row, parent, members: [] };
  node.members.push(...paged(rows, node));
  return node;
}

function paged(rows: readonly Row[], parent: ResultNode | undefined): ResultNode[] {
  const nodes = rows.slice(0, PAGE).map((row): ResultNode => ({ ...row, parent, members: [] }));
  for (let start = PAGE; start < rows.length; start += PAGE) {
    const page = rows.slice(start, start + PAGE);
    const label = `${formatNumber(start + 1)} to ${formatNumber(start + page.length)}`;
    nodes.push(group({ label, description: page[0]!.text, icon: 'files' }, parent, page));
  }
  return nodes;
}
