import { continuesConditional, opensConditional } from './keywords';
import { Field, KeywordCode } from './layout';
import { type DirectiveTable, lex } from './lexer';

const NOT_DEFINED = /^!\s*defined(?:\s*\(\s*([\w$]+)\s*\)|\s+([\w$]+))$/;
const USUAL_GUARD_NAME = /(?:^|_)(?:H|HH|HPP|HXX|HEADER|INC|INCLUDED?|GUARD)(?:_|$)/i;

/** The index of the first directive that is no pragma, unless code comes before it. */
function openingOf(table: DirectiveTable): number | undefined {
  for (let index = 0; index < table.count && !table.get(index, Field.AfterCode); index++)
    if (table.code(index) !== KeywordCode.Pragma) return index;
  return undefined;
}

/** X, for `#ifndef X` and `#if !defined(X)`. */
export function testedAsUndefined(table: DirectiveTable, index: number | undefined): string | undefined {
  if (index === undefined) return undefined;
  if (table.code(index) === KeywordCode.Ifndef) return table.macroName(index) || undefined;
  const match = table.code(index) === KeywordCode.If ? NOT_DEFINED.exec(table.operand(index)) : null;
  return match?.[1] ?? match?.[2];
}

export function opensLikeGuard(table: DirectiveTable): boolean {
  return testedAsUndefined(table, openingOf(table)) !== undefined;
}

/** The macro of a guard that wraps the whole file, so that reading the file again does nothing. */
export function wholeFileGuard(table: DirectiveTable): string | undefined {
  const opening = openingOf(table);
  const guard = table.endsWithCode ? undefined : testedAsUndefined(table, opening);
  if (guard === undefined) return undefined;
  let depth = 0;
  let defined = false;
  for (let index = opening!; index < table.count; index++) {
    const keyword = table.keyword(index);
    if (opensConditional(keyword)) depth++;
    else if (keyword === 'endif' && --depth === 0)
      return defined && index === table.count - 1 ? guard : undefined;
    else if (depth === 1 && continuesConditional(keyword)) return undefined;
    else if (keyword === 'undef' && table.macroName(index) === guard) return undefined;
    else if (!defined && depth === 1 && keyword === 'define') defined = table.macroName(index) === guard;
  }
  return undefined;
}

/** `#ifndef LIST_H` and `#define LIST_H` at the top are taken at their word. */
export function usualGuard(table: DirectiveTable): string | undefined {
  const opening = openingOf(table);
  const guard = testedAsUndefined(table, opening);
  if (guard === undefined || opening! + 1 === table.count) return undefined;
  const isDefined =
    table.code(opening! + 1) === KeywordCode.Define && table.macroName(opening! + 1) === guard;
  return isDefined && USUAL_GUARD_NAME.test(guard) ? guard : undefined;
}

/** The same pair anywhere, with a guard's name or with no value. `#ifndef SIZE` and `#define SIZE 8` is a default. */
export function looksLikeGuard(table: DirectiveTable, index: number): boolean {
  const macro =
    index + 1 < table.count && table.code(index + 1) === KeywordCode.Define && table.macroName(index + 1);
  if (!macro || testedAsUndefined(table, index) !== macro) return false;
  return USUAL_GUARD_NAME.test(macro) || table.operand(index + 1) === macro;
}

/**
 * The directives up to the last include at least, and the macro that a reader would call the file's guard.
 * Only a guard that is not the usual one has to wrap the whole file, and so makes us read on.
 */
export function lexIncludes(
  source: Buffer,
  rawStrings = true,
): { table: DirectiveTable; guard: string | undefined } {
  const start = lex(source, rawStrings, true);
  const guard = usualGuard(start);
  if (guard !== undefined || !opensLikeGuard(start)) return { table: start, guard };
  const table = lex(source, rawStrings);
  return { table, guard: wholeFileGuard(table) };
}
