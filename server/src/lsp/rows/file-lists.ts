import { byPath, type File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import { includeFreeFiles, mostIncluded, rootFiles, unusedHeaders } from '../../core/queries/file-lists';
import { countOf } from '../../core/text';
import type { FileListName } from '../../protocol';

export interface Listed {
  readonly file: File;
  readonly note?: string;
}

interface FileList {
  readonly title: string;
  readonly icon: string;
  /** What is in it, and what it means when nothing is. */
  readonly meaning: string;
  readonly whenEmpty: string;
  readonly isRanking?: boolean;
  find(map: IncludeMap): Listed[];
}

const sorted = (files: File[]): Listed[] => files.sort(byPath).map((file) => ({ file }));

/** The lists of files that both the Overview and the palette show. */
export const FILE_LISTS: Record<FileListName, FileList> = {
  includeFree: {
    title: 'Include-Free Files',
    icon: 'circle-large-outline',
    meaning: 'Files that include nothing',
    whenEmpty: 'Every file includes something.',
    find: (map) => sorted(includeFreeFiles(map, 'all')),
  },
  roots: {
    title: 'Root Files',
    icon: 'type-hierarchy-sub',
    meaning: 'Files that include something and that nothing includes',
    whenEmpty: 'No file both includes something and is included by nothing.',
    find: (map) => sorted(rootFiles(map, 'all')),
  },
  unused: {
    title: 'Unused Headers',
    icon: 'circle-slash',
    meaning: 'Headers that nothing includes, possibly includes, or forces in',
    whenEmpty: 'Every header is included by something.',
    find: (map) => sorted(unusedHeaders(map, 'all')),
  },
  mostIncluded: {
    title: 'Most Included Headers',
    icon: 'flame',
    meaning: 'By the number of files that include them directly',
    whenEmpty: 'No workspace file is included.',
    isRanking: true,
    find: (map) =>
      mostIncluded(map, 'all').map(({ file, includers }) => ({ file, note: countOf(includers, 'includer') })),
  },
};

export function listedFiles(map: IncludeMap, name: FileListName): Listed[] {
  return map.memos.value(name, () => FILE_LISTS[name].find(map));
}
