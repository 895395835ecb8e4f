import { grown, NONE } from '../collections';
import type { FileKind } from '../files/file-kinds';
import type { File } from '../files/nodes';
import { type Link, MISSING } from '../resolve/link';
import { WrittenName } from '../resolve/written-name';
import type { IncludeKeyword } from '../scan/keywords';
import type { NameInText } from '../scan/probes';
import { emptyScan, type FileScan, type Placement } from '../scan/scan';

export type State = 'active' | 'inactive' | 'unknown' | 'dead';

/** One include directive, `-include` flag, `__has_include`, or pragma that names a header. */
export interface Include extends Placement {
  readonly file: File;
  readonly keyword: IncludeKeyword | 'forced' | 'has_include' | 'pragma';
  readonly name: WrittenName;
  link: Link;
  state: State;
  /** Of a copy that shows the line as one source sees it, or under one of its names: the map's own. */
  readonly written?: Include;
  /** The source that such a copy is seen from. */
  readonly seenFrom?: File;
}

export const ON_NO_LINE: Placement = {
  line: 0,
  startLine: 0,
  startColumn: 0,
  endLine: 0,
  endColumn: 0,
  branch: 0,
  condition: undefined,
};

export function createInclude(
  file: File,
  keyword: Include['keyword'],
  name: WrittenName,
  state: State,
  place: Placement,
  link = MISSING,
): Include {
  const { line, startLine, startColumn, endLine, endColumn, branch, condition } = place;
  return {
    file,
    name,
    link,
    state,
    keyword,
    line,
    startLine,
    startColumn,
    endLine,
    endColumn,
    branch,
    condition,
  };
}

/** For a header name that stands outside an include directive. */
export function lineAt(file: File, keyword: 'has_include' | 'pragma', name: NameInText): Include {
  const place = { ...name, line: name.startLine, branch: 0, condition: undefined };
  return createInclude(file, keyword, new WrittenName(name.spelling), 'unknown', place);
}

/** What the workspace's settings make of a file. */
export interface Role {
  readonly kind: FileKind | undefined;
  /** Under a workspace folder and not excluded. */
  readonly inWorkspace: boolean;
  /** In the map for its own sake: an includer by its name that git does not ignore. Others join when something needs them. */
  readonly listed: boolean;
  /** Git ignores it. Of a file that is no includer by its name, only the folder is looked at. */
  readonly ignored: boolean;
}

export const OUTSIDER: Role = { kind: undefined, inWorkspace: false, listed: false, ignored: false };

/** What the map holds about one file. */
export interface FileRecord {
  readonly file: File;
  role: Role;
  /** Its includes are in the map. */
  member: boolean;
  /** The number of the scan that it waits for; 0 when it waits for none. */
  awaited: number;
  /** Its includes are to be linked. */
  dirty: boolean;
  scan: FileScan;
  /** Its size when it was last read from the disk. */
  savedSize: number;
  /** Its rows in the table of includes, and their objects once all have been asked for. */
  firstRow: number;
  endRow: number;
  includes: readonly Include[] | undefined;
  /** The `-include` flags of the units of this source. */
  forced: readonly Include[];
}

export const NO_SCAN = emptyScan();

/** The records by file id. */
export class Records {
  workspaceFileCount = 0;
  /** The files that are not listed and are, or may have to become, members. */
  readonly unlisted = new Set<FileRecord>();
  private countedById: Int32Array = new Int32Array(1024);
  private readonly all: (FileRecord | undefined)[] = [];

  of(file: File): FileRecord {
    while (this.all.length <= file.id) this.all.push(undefined);
    return (this.all[file.id] ??= {
      file,
      role: OUTSIDER,
      member: false,
      awaited: 0,
      dirty: false,
      scan: NO_SCAN,
      savedSize: 0,
      firstRow: 0,
      endRow: 0,
      includes: undefined,
      forced: NONE,
    });
  }

  /** Of a file that is known to have a record. */
  withId(id: number): FileRecord {
    return this.all[id]!;
  }

  peek(file: File): FileRecord | undefined {
    return file.id < this.all.length ? this.all[file.id] : undefined;
  }

  /** Makes it a workspace file, one that counts and lists take in. Kept by id, where it is quick to look up. */
  setCounted(record: FileRecord, counted: boolean): void {
    const { id } = record.file;
    if (id >= this.countedById.length) this.countedById = grown(this.countedById, id + 1);
    this.workspaceFileCount += Number(counted) - this.countedById[id]!;
    this.countedById[id] = Number(counted);
  }

  isCounted(id: number): boolean {
    return id < this.countedById.length && this.countedById[id] === 1;
  }

  members(): FileRecord[] {
    return this.all.filter((record): record is FileRecord => record?.member === true);
  }
}
