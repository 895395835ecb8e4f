import { createHash } from 'node:crypto';
import type { Row } from '../../../server/src/protocol';

/**
 * Gives each row of a level an id under its parent's. It is the same for as long as the row stands for the same
 * thing, whatever line that is on, and differs under every other root.
 */
export function withIds<Item extends Omit<Row, 'children'>>(
  parentId: string,
  rows: readonly Item[],
): (Item & { id: string })[] {
  const counts = new Map<string, number>();
  return rows.map((row) => {
    // Counts in a label come and go.
    const key =
      row.uri === undefined ? row.label.replace(/^[\d,]+ other files?/, 'others') : `${row.uri} ${row.label}`;
    const earlier = counts.get(key) ?? 0;
    counts.set(key, earlier + 1);
    return {
      ...row,
      id: createHash('sha1').update(`${parentId} ${key} ${earlier}`).digest('base64url').slice(0, 16),
    };
  });
}
