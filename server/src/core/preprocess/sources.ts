import { getOrCreate, grown } from '../collections';
import type { FileTree } from '../files/file-tree';
import type { File } from '../files/nodes';
import { type DirectiveList, readDirectives } from '../scan/directives';
import { NOT_TEXT, sourceBytes } from '../scan/encoding';
import { apparentGuard } from '../scan/guard';
import { lastPossibleInclude } from '../scan/last-include';
import { messageOf } from '../text';
import type { MacroTable } from './macro-table';
import { compile, digestOf, type Program, Source } from './program';
import type { Edge } from './report';

/** Numbers the files and edges that units meet, and compiles each file once. */
export class Sources {
  readonly all: Source[] = [];
  readonly edges: Edge[] = [];
  /** By edge: the last run that took it. */
  edgeTakenIn: Int32Array = new Int32Array(1024);
  /** The file that each guard's definition stands in. */
  readonly guardOwners = new Map<number, Source>();
  /** Roughly how many table entries belong to text that has since changed. */
  waste = 0;
  private readonly byFileId: (Source | undefined)[] = [];

  constructor(
    private readonly tree: FileTree,
    private readonly macros: MacroTable,
  ) {}

  of(file: File): Source {
    while (this.byFileId.length <= file.id) this.byFileId.push(undefined);
    let source = this.byFileId[file.id];
    if (!source) this.all.push((source = this.byFileId[file.id] = new Source(this.all.length, file)));
    return source;
  }

  known(file: File): Source | undefined {
    return this.byFileId[file.id];
  }

  programOf(source: Source, rawStrings: boolean, isIncluded: boolean): Program | string {
    if (source.program === undefined || (isIncluded && source.isCutShort)) {
      source.isCutShort = !isIncluded;
      source.strictProgram = undefined;
      source.program = this.read(source, (text) => {
        const [list, strictList] = directivesOf(source, text);
        const guard = apparentGuard(text);
        source.strictProgram = strictList && this.compile(source, strictList, guard);
        return this.compile(source, list, guard);
      });
    }
    return rawStrings ? source.program : (source.strictProgram ?? source.program);
  }

  /** Reads a file that may have changed, and forgets its program if the directives did. */
  refresh(source: Source): boolean {
    const { program, strictProgram } = source;
    if (program === undefined) return false;
    const isSame = (text: Buffer): boolean => {
      const [digest, strictDigest] = directivesOf(source, text).map((list) => list && digestOf(list));
      return (
        typeof program !== 'string' && digest === program.digest && strictDigest === strictProgram?.digest
      );
    };
    if (this.read(source, isSame) === true) return false;
    this.forget(source);
    return true;
  }

  forget(source: Source): void {
    if (typeof source.program === 'object') this.waste += source.program.code.length + 100;
    source.program = source.strictProgram = undefined;
  }

  edgeNumber(edge: Edge): number {
    const known = getOrCreate(this.all[edge.from]!.edges, edge.siteKey, () => []);
    const found = known.find((number) => isSameOutcome(this.edges[number]!, edge));
    if (found !== undefined) return found;
    const number = this.edges.push(edge) - 1;
    if (number === this.edgeTakenIn.length) this.edgeTakenIn = grown(this.edgeTakenIn, number + 1);
    known.push(number);
    return number;
  }

  private compile(source: Source, list: DirectiveList, guard: string | undefined): Program {
    const program = compile(list, this.macros, guard);
    if (program.guard >= 0) this.guardOwners.set(program.guardDefinition, source);
    return program;
  }

  private read<Result>({ file }: Source, use: (text: Buffer) => Result): Result | string {
    try {
      return this.tree.fileSystem.readFile(file.path, (bytes) => {
        const text = sourceBytes(bytes);
        return text ? use(text) : NOT_TEXT;
      });
    } catch (error) {
      return messageOf(error);
    }
  }
}

/** With raw strings, and without them if the file has any. */
function directivesOf({ isCutShort }: Source, text: Buffer): [DirectiveList, DirectiveList | undefined] {
  const limit = isCutShort ? lastPossibleInclude(text) : Infinity;
  const list = readDirectives(text, true, limit);
  return [list, list.hasRawString ? readDirectives(text, false, limit) : undefined];
}

function isSameOutcome(first: Edge, second: Edge): boolean {
  return (
    first.to === second.to &&
    first.execution === second.execution &&
    first.root === second.root &&
    first.method === second.method &&
    first.spelling === second.spelling &&
    first.certainlyMissing === second.certainlyMissing &&
    first.embeds === second.embeds
  );
}
