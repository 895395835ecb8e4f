import { NONE } from '../collections';
import type { FileKind } from '../files/file-kinds';
import type { File } from '../files/nodes';
import type { HeaderName } from '../resolve/header-name';
import { type Link, MISSING } from '../resolve/link';
import type { IncludeKeyword } from '../scan/lexer';
import type { Span } from '../scan/positions';
import type { WrittenInclude } from '../scan/scan';

export type State = 'active' | 'inactive' | 'unknown' | 'dead';

/** One include directive, or one `-include` flag. Its span is that of the header name. */
export class Include implements Span {
  line = 0;
  startLine = 0;
  startColumn = 0;
  endLine = 0;
  endColumn = 0;
  branch = 0;
  condition: string | undefined = undefined;
  link: Link = MISSING;
  state: State;

  constructor(
    readonly file: File,
    readonly keyword: IncludeKeyword | 'forced',
    readonly name: HeaderName,
    dead: boolean,
  ) {
    this.state = dead ? 'dead' : 'unknown';
  }

  place(written: WrittenInclude): this {
    this.line = written.line;
    this.startLine = written.startLine;
    this.startColumn = written.startColumn;
    this.endLine = written.endLine;
    this.endColumn = written.endColumn;
    this.branch = written.branch;
    this.condition = written.condition;
    return this;
  }
}

/** What the workspace's settings make of a file. */
export interface Role {
  readonly kind: FileKind | undefined;
  /** Under a workspace folder and not excluded. */
  readonly inWorkspace: boolean;
  /** In the map for its own sake: a C file that git does not ignore. Others join when something needs them. */
  readonly listed: boolean;
}

export const OUTSIDER: Role = { kind: undefined, inWorkspace: false, listed: false };

/** What the map holds about one file. */
export class FileRecord {
  role = OUTSIDER;
  /** Its includes are in the map. */
  member = false;
  /** A workspace file: one that counts and lists take in. */
  counted = false;
  /** A scan has been asked for and has not come. */
  awaited = false;
  size = 0;
  guard: string | undefined = undefined;
  problem: string | undefined = undefined;
  includes: readonly Include[] = NONE;
  /** The `-include` flags of the units of this source. */
  forced: readonly Include[] = NONE;

  constructor(readonly file: File) {}
}

/** The records by file id. */
export class Records {
  private readonly all: (FileRecord | undefined)[] = [];

  of(file: File): FileRecord {
    while (this.all.length <= file.id) this.all.push(undefined);
    return (this.all[file.id] ??= new FileRecord(file));
  }

  peek(file: File): FileRecord | undefined {
    return file.id < this.all.length ? this.all[file.id] : undefined;
  }

  members(): FileRecord[] {
    return this.all.filter((record): record is FileRecord => record?.member === true);
  }
}
