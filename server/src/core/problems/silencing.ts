/** The two ways to say that a problem is meant: a comment on its line, and a pattern in the rules file. */
import type { File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { decodeSlice } from '../scan/encoding';
import type { Fix, Problem, ProblemCode } from './problem';
import { covers, type Silencer } from './rules';

const COMMENT = /^(?:[^/]|\/(?![/*]))*\/[/*].*?\binclude-map:\s*ignore((?:[\s,]+[a-z][a-z-]*)*)/;

export function silencedCodes(map: IncludeMap, file: File, silencers: readonly Silencer[]): Set<ProblemCode> {
  return new Set(
    silencers.filter(({ base, paths }) => covers(map, base, paths, file)).flatMap(({ codes }) => codes),
  );
}

export function withoutSilenced(
  map: IncludeMap,
  files: readonly File[],
  silencers: readonly Silencer[],
  code: ProblemCode,
): File[] {
  return files.filter((file) => !silencedCodes(map, file, silencers).has(code));
}

/** Tells the lines of a file whose comment silences a code. */
export function isIgnoredBy(map: IncludeMap, file: File, code: ProblemCode): (include: Include) => boolean {
  const lines = map.texts.read(file, (source) =>
    source.includes('include-map:') ? decodeSlice(source, 0, source.length).split(/\r\n?|\n/) : [],
  );
  return ({ endLine }) => silences(lines?.[endLine] ?? '', code);
}

function silences(text: string, code: ProblemCode): boolean {
  return (
    COMMENT.exec(text)?.[1]!
      .split(/[\s,]+/)
      .includes(code) ?? false
  );
}

/** The problems of one file but for those that a comment silences. Each of the rest gains the fix that adds one. */
export function withoutIgnored(map: IncludeMap, file: File, problems: readonly Problem[]): Problem[] {
  const text =
    problems.length > 0 ? map.texts.read(file, (source) => decodeSlice(source, 0, source.length)) : undefined;
  if (text === undefined) return [...problems];
  const lines = text.split(/\r\n?|\n/);
  // C90 and many assemblers have no line comments, so they are kept out of a file that does without.
  const takesLineComments = /(?:^|\s)\/\//.test(text) || !text.includes('/*');
  return problems.flatMap((problem) => {
    const { include, code } = problem;
    if (include.keyword === 'forced') return problem;
    const rest = lines[include.endLine]?.slice(include.endColumn) ?? '';
    if (silences(include.name.form === 'computed' ? (lines[include.endLine] ?? '') : rest, code)) return [];
    return { ...problem, silencer: ignoreFix(include, code, rest, takesLineComments) };
  });
}

/** `rest` is what follows the header name on its line. */
function ignoreFix(
  { file, endLine, endColumn }: Include,
  code: ProblemCode,
  rest: string,
  takesLineComments: boolean,
): Fix {
  const inserting = (column: number, text: string): Fix => ({
    title: `Ignore "${code}" on this line`,
    edits: [{ file, span: { startLine: endLine, startColumn: column, endLine, endColumn: column }, text }],
  });
  const present = COMMENT.exec(rest);
  if (present) return inserting(endColumn + present[0].length - present[1]!.length, ` ${code},`);
  const words = `include-map: ignore ${code}`;
  return inserting(endColumn, takesLineComments && rest.trim() === '' ? ` // ${words}` : ` /* ${words} */`);
}
