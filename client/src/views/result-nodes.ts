import { formatNumber } from '../../../server/src/core/text';
import type { Row } from '../../../server/src/protocol';
import { withIds } from './row-ids';

/** A row of an answer, with its place in the tree. */
export interface ResultNode extends Omit<Row, 'children'> {
  readonly id: string;
  readonly parent: ResultNode | undefined;
  readonly members: ResultNode[];
}

interface Group extends Row {
  readonly rows?: readonly Row[];
}

/** A tree view sends all the rows of a level to the window at once. */
const PAGE = 500;

/** Puts the rows after each heading under it, and a long run of rows into pages. `question` tells one answer's ids from another's. */
export function nest(question: string, rows: readonly Row[]): ResultNode[] {
  const starts = rows.flatMap(({ icon }, index) => (icon === 'heading' ? index : []));
  const sections = starts.map((start, index) => {
    const members = rows.slice(start + 1, starts[index + 1]);
    return { ...rows[start]!, description: formatNumber(members.length), rows: members };
  });
  return nodesOf([...paged(rows.slice(0, starts[0])), ...sections], undefined, question);
}

export function leavesOf(nodes: readonly ResultNode[]): ResultNode[] {
  return nodes.flatMap((node) => (node.members.length > 0 ? leavesOf(node.members) : node));
}

/** The title and the rows, as lines to paste. */
export function asText(title: string, nodes: readonly ResultNode[]): string {
  const linesOf = (node: ResultNode): string[] => {
    const { icon, label, description, text, members } = node;
    const inner = members.flatMap(linesOf);
    if (icon === 'heading') return ['', `${label} (${description}):`, ...inner];
    return members.length > 0 ? inner : [text ?? [label, description].filter(Boolean).join(': ')];
  };
  return `${[title, ...nodes.flatMap(linesOf)].join('\n')}\n`;
}

function nodesOf(groups: readonly Group[], parent: ResultNode | undefined, parentId: string): ResultNode[] {
  return withIds(parentId, groups).map(({ rows = [], ...row }) => {
    const node: ResultNode = { ...row, parent, members: [] };
    node.members.push(...nodesOf(paged(rows), node, node.id));
    return node;
  });
}

function paged(rows: readonly Row[]): Group[] {
  const groups: Group[] = rows.slice(0, PAGE);
  for (let start = PAGE; start < rows.length; start += PAGE) {
    const page = rows.slice(start, start + PAGE);
    const label = `${formatNumber(start + 1)} to ${formatNumber(start + page.length)}`;
    groups.push({ label, description: page[0]!.text, icon: 'files', rows: page });
  }
  return groups;
}
