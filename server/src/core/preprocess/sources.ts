import { getOrCreate, sameItems } from '../collections';
import type { FileTree } from '../files/file-tree';
import type { File } from '../files/nodes';
import { Marks } from '../marks';
import { HeaderName } from '../resolve/header-name';
import { isLegacyText, NOT_TEXT, sourceBytes } from '../scan/encoding';
import { lexIncludes } from '../scan/guard';
import { Sighting } from '../scan/layout';
import { type DirectiveTable, lex } from '../scan/lexer';
import { messageOf } from '../text';
import { Code, Opening } from './code';
import type { Edge } from './edge';
import type { MacroTable } from './macro-table';
import { compile, isProgramOf } from './program';
import { type Quirk, quirksOf } from './quirks';
import { type Program, Source } from './source';
import type { Unit } from './unit';

/** Numbers the files and edges that units meet, and compiles each file once. */
export class Sources {
  readonly all: Source[] = [];
  readonly edges: Edge[] = [];
  readonly code = new Code();
  /** The files and edges that the present run has met. */
  readonly opened = new Marks();
  readonly taken = new Marks();
  /** The file that each guard's definition stands in. */
  readonly guardOwners = new Map<number, Source>();
  /** The files that were decoded from a code page, since the last report. */
  readonly charsets: [number, string][] = [];
  /** Roughly how many table entries belong to text that has since changed. */
  waste = 0;
  private readonly byFileId: (Source | undefined)[] = [];
  /** By edge: the one before it of the same site, or -1. */
  private readonly earlierEdges: number[] = [];
  private readonly names = new Map<string, HeaderName>();

  constructor(
    readonly tree: FileTree,
    private readonly macros: MacroTable,
  ) {}

  of(file: File): Source {
    while (this.byFileId.length <= file.id) this.byFileId.push(undefined);
    const known = this.byFileId[file.id];
    if (known) return known;
    const source = (this.byFileId[file.id] = new Source(this.all.length, file));
    this.all.push(source);
    this.opened.expect(source.id);
    return source;
  }

  readonly nameOf = (spelling: string): HeaderName =>
    getOrCreate(this.names, spelling, () => new HeaderName(spelling));

  known(file: File): Source | undefined {
    return this.byFileId[file.id];
  }

  programOf(source: Source, { rawStrings, charset }: Unit, isIncluded: boolean): Program | string {
    if (source.program === undefined || (isIncluded && source.isCutShort)) {
      this.forget(source);
      source.isCutShort = !isIncluded;
      source.charset = charset;
      source.program = this.read(source, (text) => {
        const table = directivesOf(source, text, true);
        source.quirks = quirksIn(source, text, table);
        if (source.isLegacy && charset) this.charsets.push([source.id, charset]);
        const program = this.compile(source, table);
        if (table.has(Sighting.RawString))
          source.strictProgram = this.compile(source, directivesOf(source, text, false));
        if (isIncluded && source.isPlain) this.code.ops[program.start + Opening.Source] = source.id;
        return program;
      });
    }
    return rawStrings ? source.program : (source.strictProgram ?? source.program);
  }

  /** Reads a file that may have changed, and forgets its program if the directives did. */
  refresh(source: Source): boolean {
    const { program, strictProgram, isLegacy } = source;
    if (program === undefined) return false;
    const isSame = (text: Buffer): boolean => {
      const table = directivesOf(source, text, true);
      if (typeof program === 'string' || !isProgramOf(program, table)) return false;
      if (source.isLegacy !== isLegacy || !sameItems(source.quirks, quirksIn(source, text, table)))
        return false;
      return strictProgram
        ? isProgramOf(strictProgram, directivesOf(source, text, false))
        : !table.has(Sighting.RawString);
    };
    if (this.read(source, isSame) === true) return false;
    this.forget(source);
    return true;
  }

  forget(source: Source): void {
    const { program } = source;
    if (typeof program === 'object') {
      this.waste += program.end - program.start + 100;
      this.code.ops[program.start + Opening.Source] = -1;
    }
    source.program = source.strictProgram = undefined;
  }

  edgeNumber(edge: Edge): number {
    const { lastEdges } = this.all[edge.from]!;
    const last = lastEdges.get(edge.siteKey) ?? -1;
    for (let known = last; known >= 0; known = this.earlierEdges[known]!)
      if (isSameOutcome(this.edges[known]!, edge)) return known;
    const number = this.edges.push(edge) - 1;
    this.taken.expect(number);
    this.earlierEdges.push(last);
    lastEdges.set(edge.siteKey, number);
    return number;
  }

  private compile(source: Source, table: DirectiveTable): Program {
    const program = compile(table, this.code, this.macros, this.nameOf);
    if (program.guard >= 0) this.guardOwners.set(program.guardDefinition, source);
    return program;
  }

  private read<Result>(source: Source, use: (text: Buffer) => Result): Result | string {
    try {
      return this.tree.fileSystem.readFile(source.file.path, (bytes) => {
        source.size = bytes.length;
        source.isLegacy = isLegacyText(bytes);
        const text = sourceBytes(bytes, source.charset);
        return text ? use(text) : NOT_TEXT;
      });
    } catch (error) {
      return messageOf(error);
    }
  }
}

function directivesOf({ isCutShort }: Source, text: Buffer, rawStrings: boolean): DirectiveTable {
  return isCutShort ? lexIncludes(text, rawStrings).table : lex(text, rawStrings);
}

function quirksIn({ isLegacy, charset }: Source, text: Buffer, table: DirectiveTable): readonly Quirk[] {
  return quirksOf({ text, table, isLegacy: isLegacy && !charset });
}

function isSameOutcome(first: Edge, second: Edge): boolean {
  return (
    first.to === second.to &&
    first.execution === second.execution &&
    first.searchFolder === second.searchFolder &&
    first.method === second.method &&
    first.spelling === second.spelling &&
    first.certainlyMissing === second.certainlyMissing &&
    first.embeds === second.embeds
  );
}
