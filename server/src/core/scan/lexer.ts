import { LIMITS } from '../limits';
import { formatNumber } from '../text';
import code from './assembly/lexer.wasm';
import { decodeSlice } from './encoding';
import { type Keyword, KEYWORDS, macroName } from './keywords';
import { Field, Head, type KeywordCode, type Sighting } from './layout';

/** What `assembly/index.ts` exports. */
interface Assembly {
  readonly memory: WebAssembly.Memory;
  prepare(length: number): number;
  mayHaveInclude(): number;
  lex(rawStrings: boolean, toLastInclude: boolean, most: number): number;
  listMacros(): number;
  wordAddress(): number;
  holdsWord(size: number, end: number): number;
}

const SPLICE = /\\[ \t\f\v\0]*(?:\r\n?|\n)/g;
/** A module's memory never shrinks, so one that a large file has blown up is replaced. */
const LARGEST_KEPT_MEMORY = 8 * 1024 * 1024;

let module: WebAssembly.Module | undefined;
let assembly: Assembly | undefined;
let bytes: Buffer = Buffer.alloc(0);
let integers = new Int32Array(0);

/** The directives of one text, by index. It makes no string until asked, and is void after the next `lex`. */
export class DirectiveTable {
  readonly count: number;
  readonly endsWithCode: boolean;
  /** How far the text was lexed. */
  readonly end: number;
  private readonly sightings: number;
  private readonly keywords: number;
  private readonly rows: number;

  constructor(
    /** Holds the text from `origin` on, with spaces for the comments that follow an operand's start. */
    readonly memory: Buffer,
    readonly origin: number,
    head: number,
  ) {
    this.count = integers[head + Head.Directives]!;
    this.endsWithCode = integers[head + Head.EndsWithCode] === 1;
    this.end = integers[head + Head.End]!;
    this.sightings = integers[head + Head.Sightings]!;
    this.keywords = integers[head + Head.Keywords]!;
    this.rows = head + Head.Count;
  }

  has(sighting: Sighting): boolean {
    return (this.sightings & sighting) !== 0;
  }

  hasKeyword(keyword: KeywordCode): boolean {
    return (this.keywords & (1 << keyword)) !== 0;
  }

  /** Whether a short ASCII word stands in what was lexed, be it in a comment. */
  holds(word: string): boolean {
    return holdsBefore(word, this.end);
  }

  get(index: number, field: Field): number {
    return integers[this.rows + index * Field.Count + field]!;
  }

  code(index: number): KeywordCode {
    return this.get(index, Field.Keyword);
  }

  keyword(index: number): Keyword {
    return KEYWORDS[this.get(index, Field.Keyword)]!;
  }

  /** What follows the keyword, with splices joined and no comments. */
  operand(index: number): string {
    return this.slice(index, Field.End).trim();
  }

  /** The macro that a `#define`, an `#undef` or an `#ifdef` or its kin names. */
  macroName(index: number): string {
    const { memory, origin } = this;
    const end = this.get(index, Field.NameEnd);
    if (end === 0) return macroName(this.operand(index));
    return memory.toString(undefined, origin + this.get(index, Field.OperandStart), origin + end);
  }

  /** An include's header name with its delimiters, or the macro text of a computed include. */
  headerName(index: number): string {
    return this.get(index, Field.NameEnd) > 0
      ? this.slice(index, Field.NameEnd)
      : this.operand(index).replace(/\s*[\r\n]\s*/g, ' ');
  }

  private slice(index: number, end: Field): string {
    const { memory, origin } = this;
    return joinedText(memory, origin + this.get(index, Field.OperandStart), origin + this.get(index, end));
  }
}

export function joinedText(source: Buffer, start: number, end: number): string {
  const text = decodeSlice(source, start, end);
  return text.includes('\\') ? text.replace(SPLICE, '') : text;
}

/** `toLastInclude` may leave out what follows the last include and the opening of a guard. */
export function lex(source: Buffer, rawStrings = true, toLastInclude = false): DirectiveTable {
  const origin = load(source);
  const table = assembly!.lex(rawStrings, toLastInclude, LIMITS.fileDirectives);
  if (integers.length === 0) viewMemory(assembly!);
  if (table === 0)
    throw new Error(`it has more than the limit of ${formatNumber(LIMITS.fileDirectives)} directives`);
  return new DirectiveTable(bytes, origin, table / 4);
}

/** False only if no include directive can start in these lines, whatever stands before and after them. */
export function mayHaveInclude(lines: Buffer): boolean {
  load(lines);
  return assembly!.mayHaveInclude() !== 0;
}

/** What `assembly/macros.ts` finds, which is void after the next call, and whether the text holds one of the words. */
export function listMacros(
  source: Buffer,
  words: readonly string[],
): { findings: Int32Array; holdsWord: boolean } {
  const start = load(source) / 4;
  const holdsWord = words.some((word) => holdsBefore(word, source.length));
  return { holdsWord, findings: integers.subarray(start, start + assembly!.listMacros()) };
}

function holdsBefore(word: string, end: number): boolean {
  const address = assembly!.wordAddress();
  for (let index = 0; index < word.length; index++) bytes[address + index] = word.charCodeAt(index);
  return assembly!.holdsWord(word.length, end) !== 0;
}

/** Copies a text into the module's memory, and returns its place there. */
function load(source: Buffer): number {
  if (!assembly || bytes.length > LARGEST_KEPT_MEMORY) {
    module ??= new WebAssembly.Module(code);
    assembly = new WebAssembly.Instance(module).exports as unknown as Assembly;
    viewMemory(assembly);
  }
  const origin = assembly.prepare(source.length);
  if (integers.length === 0) viewMemory(assembly);
  bytes.set(source, origin);
  return origin;
}

/** Memory that grows empties the views of it. */
function viewMemory({ memory }: Assembly): void {
  bytes = Buffer.from(memory.buffer);
  integers = new Int32Array(memory.buffer);
}
