import {
  continuesConditional,
  type DirectiveList,
  macroName,
  opensConditional,
  readDirectives,
} from './directives';
import { type Keyword, Lexer } from './lexer';

const NOT_DEFINED = /^!\s*defined(?:\s*\(\s*([\w$]+)\s*\)|\s+([\w$]+))$/;
const USUAL_GUARD_NAME = /(?:^|_)(?:H|HH|HPP|HXX|HEADER|INC|INCLUDED?|GUARD)(?:_|$)/i;

/** X, for `#ifndef X` and `#if !defined(X)`. */
function testedAsUndefined(keyword: Keyword, operand: string): string | undefined {
  if (keyword === 'ifndef') return macroName(operand);
  const match = keyword === 'if' ? NOT_DEFINED.exec(operand) : null;
  return match?.[1] ?? match?.[2];
}

/** The macro of a guard that wraps the whole file, so that reading the file again does nothing. */
export function wholeFileGuard({ directives, endsWithCode }: DirectiveList): string | undefined {
  const opening = directives.findIndex(({ keyword, afterCode }) => keyword !== 'pragma' || afterCode);
  const first = directives[opening];
  const guard = first && !first.afterCode && !endsWithCode && testedAsUndefined(first.keyword, first.operand);
  if (!guard) return undefined;
  let depth = 0;
  let defined = false;
  for (let index = opening; index < directives.length; index++) {
    const { keyword, operand } = directives[index]!;
    if (opensConditional(keyword)) depth++;
    else if (keyword === 'endif' && --depth === 0)
      return defined && index === directives.length - 1 ? guard : undefined;
    else if (depth === 1 && continuesConditional(keyword)) return undefined;
    else if (keyword === 'undef' && macroName(operand) === guard) return undefined;
    else if (!defined && depth === 1 && keyword === 'define') defined = macroName(operand) === guard;
  }
  return undefined;
}

/**
 * The macro that a reader would call the file's guard. `#ifndef LIST_H` and `#define LIST_H` at the top are
 * taken at their word, which saves reading on; any other opening test has to wrap the whole file.
 */
export function apparentGuard(source: Buffer): string | undefined {
  const lexer = new Lexer(source);
  do if (!lexer.next() || lexer.afterCode) return undefined;
  while (lexer.keyword === 'pragma' || lexer.keyword === 'other');
  if (!opensConditional(lexer.keyword)) return undefined;
  const guard = testedAsUndefined(lexer.keyword, lexer.operand());
  if (!guard || !lexer.next()) return undefined;
  const isUsual =
    lexer.keyword === 'define' && macroName(lexer.operand()) === guard && USUAL_GUARD_NAME.test(guard);
  return isUsual ? guard : wholeFileGuard(readDirectives(source));
}

/** Whether including the file a second time does nothing. */
export function isReadOnce(list: DirectiveList): boolean {
  const guard = wholeFileGuard(list);
  let depth = 0;
  return (
    guard !== undefined ||
    list.directives.some(({ keyword, operand }) => {
      depth += opensConditional(keyword) ? 1 : keyword === 'endif' ? -1 : 0;
      return depth === 0 && keyword === 'pragma' && operand === 'once';
    })
  );
}
