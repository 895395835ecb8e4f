import type { IncludeKeyword } from '../../core/scan/lexer';
import type { FileScan, WrittenInclude } from '../../core/scan/scan';

/** Scans as two flat arrays. Between threads these are cheaper to copy than as many small objects. */
export interface PackedScans {
  readonly numbers: Int32Array;
  readonly texts: readonly string[];
}

const NO_TEXT = -1;
const KEYWORDS: readonly IncludeKeyword[] = ['include', 'include_next', 'import', 'embed'];

export function packScans(scans: readonly FileScan[]): PackedScans {
  const numbers: number[] = [];
  const texts = new Map<string, number>();
  const text = (value: string | undefined): number => {
    if (value === undefined) return NO_TEXT;
    const known = texts.get(value);
    return known ?? texts.set(value, texts.size).size - 1;
  };
  for (const { size, guard, problem, includes } of scans) {
    numbers.push(size, text(guard), text(problem), includes.length);
    for (const include of includes) {
      numbers.push(KEYWORDS.indexOf(include.keyword), text(include.spelling), include.line);
      numbers.push(include.startLine, include.startColumn, include.endLine, include.endColumn);
      numbers.push(text(include.condition), Number(include.dead), include.branch);
    }
  }
  return { numbers: new Int32Array(numbers), texts: [...texts.keys()] };
}

export function unpackScans({ numbers, texts }: PackedScans): FileScan[] {
  let position = 0;
  const number = (): number => numbers[position++]!;
  const text = (): string | undefined => {
    const index = number();
    return index === NO_TEXT ? undefined : texts[index];
  };
  const scans: FileScan[] = [];
  while (position < numbers.length) {
    const includes: WrittenInclude[] = [];
    scans.push({ size: number(), guard: text(), problem: text(), includes });
    for (let count = number(); count > 0; count--) {
      includes.push({
        keyword: KEYWORDS[number()]!,
        spelling: text()!,
        line: number(),
        startLine: number(),
        startColumn: number(),
        endLine: number(),
        endColumn: number(),
        condition: text(),
        dead: number() === 1,
        branch: number(),
      });
    }
  }
  return scans;
}
