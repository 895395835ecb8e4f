import { Interner } from '../scan/interner';

/** C keeps tags and members apart from other names. A name's key is its id times `Count`, plus its space. */
export const enum Space {
  Ordinary,
  Tag,
  Member,
  Count,
}

export const enum Word {
  Name,
  /** `int`, `unsigned` and the like. */
  Type,
  Tagged,
  Enum,
  Typedef,
  /** A declaration with it reserves no storage at file scope. */
  Extern,
  Attribute,
  Assembly,
  OtherKeyword,
}

const KEYWORDS: readonly (readonly [Word, string])[] = [
  [Word.Type, 'void char short int long float double signed unsigned _Bool _Complex'],
  [Word.Tagged, 'struct union'],
  [Word.Enum, 'enum'],
  [Word.Typedef, 'typedef'],
  [Word.Extern, 'extern register'],
  [Word.Attribute, '__attribute__ __attribute __declspec'],
  [Word.Assembly, 'asm __asm __asm__'],
  [
    Word.OtherKeyword,
    `const volatile auto restrict if else for while do switch case default break continue return goto sizeof
    static inline __inline __inline__ defined __extension__ __restrict __volatile__ __VA_ARGS__`,
  ],
];

/** Numbers the identifiers of all the files that are read, so that sets of names are arrays of integers. */
export class Vocabulary {
  private readonly interner = new Interner();
  private readonly scratch = Buffer.alloc(1024);
  private readonly words: Word[] = [];
  private readonly pragmas: readonly number[];

  constructor() {
    for (const [word, texts] of KEYWORDS)
      for (const text of texts.split(/\s+/)) this.words[this.idOf(text)] = word;
    this.pragmas = ['_Pragma', '__pragma'].map((text) => this.idOf(text));
  }

  get size(): number {
    return this.interner.count;
  }

  idAt(source: Buffer, start: number, end: number): number {
    return this.interner.numberOf(source, start, end);
  }

  idOf(text: string): number {
    const bytes = Buffer.from(text);
    return this.idAt(bytes, 0, bytes.length);
  }

  /** -1 for a name that no file has. */
  find(text: string): number {
    const length = this.scratch.write(text);
    return this.interner.numberOf(this.scratch, 0, length, false);
  }

  textOf(id: number): string {
    return this.interner.textOf(id);
  }

  isPragma(id: number): boolean {
    return this.pragmas.includes(id);
  }

  wordOf(id: number): Word {
    return id < this.words.length ? this.words[id]! : Word.Name;
  }
}

export const keyOf = (id: number, space = Space.Ordinary): number => id * Space.Count + space;
export const idOfKey = (key: number): number => (key / Space.Count) | 0;
