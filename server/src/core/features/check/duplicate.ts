import { groupBy } from '../../collections';
import { candidates, filesOf, Reason } from '../../context/candidates';
import { workspaceContext } from '../../context/context';
import { nextFiles } from '../../context/hops';
import type { File } from '../../files/nodes';
import { reach } from '../../graph/walk';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { type Finding, fixByLines, inspect } from '../../problems/problem';
import { type DirectiveList, isReadOnce } from '../../scan/directives';
import { macroName } from '../../scan/keywords';
import { hashOfMacro } from '../../scan/macro-digest';
import { PositionCursor } from '../../scan/positions';
import { isGenerated } from '../../texts/generated';

/** A header that can be read only once, included again in the same `#if` branch. */
export function duplicateIncludes(map: IncludeMap, file: File): Finding[] {
  const includes = map
    .includesOf(file)
    .filter(
      ({ keyword, state, name, link }) =>
        keyword !== 'embed' && state !== 'dead' && name.form !== 'computed' && link.targets.length === 1,
    );
  // Two guesses are surely one file only when they are spelled alike.
  const identity = ({ branch, link, name }: Include): string =>
    `${branch} ${link.targets[0]!.file.id} ${link.resolution === 'guessed' ? name.text : ''}`;
  const repeats = [...groupBy(includes, identity).values()].filter((group) => group.length > 1);
  if (repeats.length === 0 || isGenerated(map, file)) return [];
  return repeats.flatMap((group) => {
    const headers = filesOf(candidates(group[0]!, workspaceContext(map))).map((header) =>
      inspect(map, header, (list) => ({ isReadOnce: isReadOnce(list), guard: list.guard })),
    );
    if (!headers.every((header) => header?.isReadOnce)) return [];
    const guards = new Set(headers.flatMap((header) => header!.guard ?? []));
    const between = map
      .includesOf(file)
      .filter(({ line }) => line >= group[0]!.line && line < group.at(-1)!.line);
    if (mayUndefine(map, between, guards)) return [];
    return inspect(map, file, (list, source) => redundantAmong(map, group, guards, list, source)) ?? [];
  });
}

/** Whether a file that the includes may lead to, at any depth, undefines one of the macros. */
function mayUndefine(map: IncludeMap, includes: readonly Include[], macros: ReadonlySet<string>): boolean {
  const hashes = [...macros].map(hashOfMacro);
  const context = workspaceContext(map);
  const starts =
    hashes.length === 0 ? [] : includes.flatMap((include) => filesOf(candidates(include, context)));
  return [...reach(starts, nextFiles(context, 'includes', { upTo: Reason.SameName }))].some((file) =>
    map.macrosOf(file)?.undefined.some((hash) => hashes.includes(hash)),
  );
}

function redundantAmong(
  map: IncludeMap,
  group: readonly Include[],
  guards: ReadonlySet<string>,
  { directives }: DirectiveList,
  source: Buffer,
): Finding[] {
  const byLine = new Map(group.map((include) => [include.line, include]));
  const cursor = new PositionCursor(source);
  const findings: Finding[] = [];
  let first: Include | undefined;
  for (const { keyword, operand, start, end } of directives) {
    if (keyword === 'undef' && guards.has(macroName(operand))) first = undefined;
    const span = cursor.span(start, end);
    const include = byLine.get(span.startLine);
    if (include && first) {
      findings.push({
        include,
        message: `${include.name.spelling} is already included on line ${first.line + 1}.`,
        fixes: fixByLines(map, 'Remove the duplicate include', [{ include, kind: 'remove' }]),
      });
    } else first ??= include;
  }
  return findings;
}
