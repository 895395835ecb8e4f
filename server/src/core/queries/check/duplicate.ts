import { groupBy } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { type DirectiveList, macroName } from '../../scan/directives';
import { isReadOnce, wholeFileGuard } from '../../scan/guard';
import { PositionCursor, type Span } from '../../scan/positions';
import { type Finding, inspect } from './problem';

/** A header that can be read only once, included again in the same `#if` branch. */
export function duplicateIncludes(map: IncludeMap, file: File): Finding[] {
  const includes = map.includesOf(file).filter(({ keyword, state, name, link }) => {
    return keyword !== 'embed' && state !== 'dead' && name.form !== 'computed' && link.targets.length === 1;
  });
  // Two guesses are surely one file only when they are spelled alike.
  const identity = ({ branch, link, name }: Include): string =>
    `${branch} ${link.targets[0]!.file.id} ${link.resolution === 'guessed' ? name.text : ''}`;
  const repeats = [...groupBy(includes, identity).values()].filter((group) => group.length > 1);
  return repeats.flatMap((group) => {
    const header = inspect(map, group[0]!.link.targets[0]!.file, (list) => ({
      isReadOnce: isReadOnce(list),
      guard: wholeFileGuard(list),
    }));
    if (!header?.isReadOnce) return [];
    return inspect(map, file, (list, source) => redundantAmong(group, header.guard, list, source)) ?? [];
  });
}

function redundantAmong(
  group: readonly Include[],
  guard: string | undefined,
  { directives }: DirectiveList,
  source: Buffer,
): Finding[] {
  const byLine = new Map(group.map((include) => [include.line, include]));
  const cursor = new PositionCursor(source);
  const findings: Finding[] = [];
  let first: Include | undefined;
  for (const { keyword, operand, start, end } of directives) {
    if (keyword === 'undef' && macroName(operand) === guard) first = undefined;
    const span = cursor.span(start, end);
    const include = byLine.get(span.startLine);
    if (include && first) {
      const fix = { title: 'Remove the duplicate include', span: wholeLines(span, source, start), text: '' };
      findings.push({
        include,
        message: `${include.name.spelling} is already included on line ${first.line + 1}.`,
        fixes: [fix],
      });
    } else first ??= include;
  }
  return findings;
}

/** The directive with its line end, unless a comment ends before it on its line. */
function wholeLines(span: Span, source: Buffer, start: number): Span {
  const isAlone = source.toString('latin1', start - span.startColumn, start).trim() === '';
  return isAlone ? { ...span, startColumn: 0, endLine: span.endLine + 1, endColumn: 0 } : span;
}
