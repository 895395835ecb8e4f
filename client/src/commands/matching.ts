/** How a picker finds rows. VS Code's own filter wants the letters in order, in the label or in the description alone. */
import type { Row } from '../../../server/src/protocol';

/** Whether a text holds every word that was typed, in any order and any letter case. */
export function matcherFor(typed: string): (text: string) => boolean {
  const words = typed.toLowerCase().replaceAll('\\', '/').split(/\s+/).filter(Boolean);
  return (text) => {
    const folded = text.toLowerCase();
    return words.every((word) => folded.includes(word));
  };
}

export function searchTextOf({ text = '', label, description = '' }: Omit<Row, 'children'>): string {
  return `${text} ${label} ${description}`;
}

/** The rows that fit, under the headings that still have any. */
export function rowsMatching(rows: readonly Row[], typed: string): Row[] {
  const matches = matcherFor(typed);
  return withoutEmptyHeadings(
    rows.filter((row) => row.icon === 'heading' || matches(searchTextOf(row))),
    ({ icon }) => icon === 'heading',
  );
}

export function withoutEmptyHeadings<Item>(
  items: readonly Item[],
  isHeading: (item: Item) => boolean,
): Item[] {
  return items.filter(
    (item, index) => !isHeading(item) || (index + 1 < items.length && !isHeading(items[index + 1]!)),
  );
}

/** How many folders two paths or URIs start with in common. */
export function sharedFolders(first: string, second: string): number {
  let count = 0;
  for (let index = 0; index < first.length && first[index] === second[index]; index++)
    if (first[index] === '/') count++;
  return count;
}
