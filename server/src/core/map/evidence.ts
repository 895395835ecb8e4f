import { NONE } from '../collections';
import type { File, Folder } from '../files/nodes';
import { fold } from '../files/paths';
import type { Evidence } from '../resolve/evidence';
import type { FilesByName } from '../resolve/files-by-name';
import type { Surroundings } from '../resolve/guess';
import type { Resolver } from '../resolve/resolver';
import { type IncludeTable, rowsOf } from './include-table';
import type { Records } from './records';

let gatherings = 0;

/**
 * What a folder's includes show of its search path. Only listed files testify, since one that joined through a
 * guess could confirm that guess. And only lines under no condition do: the others are often for another platform.
 */
export function gatherEvidence(
  records: Records,
  table: IncludeTable,
  resolver: Resolver,
  { folder, configured }: Surroundings,
): Evidence {
  const votes = new Map<Folder, number>();
  const gathering = ++gatherings;
  const ownFolders = new Set<Folder>();
  let total = 0;
  for (const entry of folder.entries?.values() ?? NONE) {
    const record = entry.kind === 'file' ? records.peek(entry) : undefined;
    if (!record?.role.listed) continue;
    for (let row = record.firstRow; row < record.endRow; row++) {
      if (table.state(row) === 'dead' || table.isConditional(record, row)) continue;
      const name = table.name(row);
      if (name.heardIn === gathering) continue;
      name.heardIn = gathering;
      const searchFolder = resolver.witness(name, folder, configured);
      if (!searchFolder) continue;
      votes.set(searchFolder, (votes.get(searchFolder) ?? 0) + 1);
      if (name.supplier === 'project') ownFolders.add(searchFolder);
      total++;
    }
  }
  return { votes, total, ownFolders };
}

/** Whether the header, or its template beside it, goes on to the next of its name with `#include_next`. */
export function isWrapper(
  records: Records,
  table: IncludeTable,
  filesByName: FilesByName,
  header: File,
): boolean {
  const templates = filesByName.templatesOf(header.name).filter(({ folder }) => folder === header.folder);
  return [header, ...templates].some((file) => {
    const record = records.peek(file);
    const isNext = (row: number): boolean =>
      table.keyword(row) === 'include_next' && table.name(row).key === fold(header.name);
    return record?.role.listed && rowsOf(record).some(isNext);
  });
}
