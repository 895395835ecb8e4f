import { type IncludeContext, workspaceContext } from '../../core/context/context';
import { includeFreeFiles, mostIncluded, sortedRoots } from '../../core/features/lists/file-lists';
import { type Place, unusedHeaders } from '../../core/features/unused/unused';
import { byPath, type File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import { slowQuery } from '../../core/map/memos';
import type { Task } from '../../core/task';
import { capitalized, countOf, formatNumber, printable } from '../../core/text';
import type { FileListName, List, Row } from '../../protocol';
import { lineStart, uriOf } from '../uris';
import { details, fileRow, heading } from './row';

export interface Listed {
  readonly file: File;
  readonly note?: string;
  /** The heading that it stands under. */
  readonly group?: string;
  /** What a click opens, if not the file. */
  readonly witness?: Place;
}

interface FileList {
  readonly title: string;
  readonly icon: string;
  /** What is in it, and what it means when nothing is. */
  readonly meaning: string;
  readonly whenEmpty: string;
  readonly isRanking?: boolean;
  find(context: IncludeContext): Listed[] | Task<Listed[]>;
}

const sorted = (files: File[]): Listed[] => files.sort(byPath).map((file) => ({ file }));

/** The lists of files that both the Overview and the palette show. */
export const FILE_LISTS: Record<FileListName, FileList> = {
  includeFree: {
    title: 'Include-Free Files',
    icon: 'circle-large-outline',
    meaning: 'Files that include nothing',
    whenEmpty: 'Every file includes something.',
    find: (context) => sorted(includeFreeFiles(context)),
  },
  roots: {
    title: 'Root Files',
    icon: 'type-hierarchy-sub',
    meaning:
      'Files that include something and that nothing includes. That is expected of a source, and not of a header',
    whenEmpty: 'No file both includes something and is included by nothing.',
    *find(context) {
      const { headers, possible, sources } = yield* sortedRoots(context);
      return [
        ...headers.map((file) => ({ file, group: 'Headers' })),
        ...[...possible].map(([file, count]) => ({
          file,
          group: 'Headers that may be included',
          note: `may be included by ${countOf(count, 'file')}`,
        })),
        ...sources.map((file) => ({ file, group: 'Sources' })),
      ];
    },
  },
  unused: {
    title: 'Unused Headers',
    icon: 'circle-slash',
    meaning: 'Nothing includes these, and no other file names them',
    whenEmpty: 'Every header is included, or may be.',
    *find(context) {
      return (yield* unusedHeaders(context)).files.map((file) => ({ file }));
    },
  },
  doubtful: {
    title: 'Possibly Unused Headers',
    icon: 'question',
    meaning: 'No include is known to lead to these, but some line may. A row opens that line',
    whenEmpty: 'There are none.',
    *find(context) {
      return (yield* unusedHeaders(context)).doubtful.map(({ file, reason, witness }) => ({
        file,
        note: reason,
        witness,
      }));
    },
  },
  mostIncluded: {
    title: 'Most Included Headers',
    icon: 'flame',
    meaning: 'By the number of files that include them directly',
    whenEmpty: 'No workspace file is included.',
    isRanking: true,
    find: (context) =>
      mostIncluded(context).map(({ file, includers }) => ({ file, note: countOf(includers, 'includer') })),
  },
};

export const listedFiles = slowQuery(
  ['links', 'texts'],
  function* (map: IncludeMap, name: FileListName): Task<Listed[]> {
    const found = FILE_LISTS[name].find(workspaceContext(map));
    return Array.isArray(found) ? found : yield* found;
  },
);

export function listedRow(map: IncludeMap, { file, note, witness }: Listed): Row {
  if (!witness) return fileRow(map, file, note);
  const row = fileRow(map, file);
  return {
    ...row,
    description: details(row.description, note),
    tooltip: `${row.tooltip}\n${details(note)}`,
    text: `${row.text}: ${details(note)}`,
    location: { uri: uriOf(map, witness.file), range: lineStart(witness.line) },
  };
}

export function* fileList(map: IncludeMap, name: FileListName): Task<List> {
  const { title, meaning, whenEmpty } = FILE_LISTS[name];
  const files = yield* listedFiles(map, name);
  const rows: Row[] = [];
  for (const [index, listed] of files.entries()) {
    if (listed.group !== files[index - 1]?.group) rows.push(heading(listed.group!));
    if (rows.push(listedRow(map, listed)) % 500 === 0) yield;
  }
  const message = rows.length > 0 ? meaning : whenEmpty;
  return {
    title: `${title} (${formatNumber(files.length)})`,
    rows,
    message: name === 'unused' ? yield* withReservations(map, message) : message,
  };
}

/** The caveats come first, since a picker cuts its message short. */
function* withReservations(map: IncludeMap, message: string): Task<string> {
  const { doubtful, caveats } = yield* unusedHeaders(workspaceContext(map));
  const others =
    doubtful.length > 0
      ? `. The Overview lists ${formatNumber(doubtful.length)} more as possibly unused`
      : '';
  return printable([...caveats.map(capitalized), message.replace(/\.$/, '') + others].join('. '));
}
