import type { FileSystem } from '../files/file-system';
import { messageOf, shorten } from '../text';
import { ConditionStack } from './conditions';
import { continuesConditional, opensConditional } from './directives';
import { NOT_TEXT, sourceBytes } from './encoding';
import { apparentGuard } from './guard';
import { lastPossibleInclude } from './last-include';
import { type IncludeKeyword, isInclude, Lexer } from './lexer';
import { PositionCursor, type Span } from './positions';

/** An include directive as it is written. Its span is that of the header name, delimiters and all. */
export interface WrittenInclude extends Span {
  readonly keyword: IncludeKeyword;
  /** `"a.h"`, `<a.h>`, or the macro text of a computed include. */
  readonly spelling: string;
  /** The line of the `#`, from 0. */
  readonly line: number;
  readonly condition: string | undefined;
  readonly dead: boolean;
  /** Equal for the includes of one `#if` branch of a file. */
  readonly branch: number;
}

export interface FileScan {
  readonly includes: readonly WrittenInclude[];
  readonly guard: string | undefined;
  readonly size: number;
  /** Why the file could not be read. */
  readonly problem?: string;
}

const LONGEST_NAME = 4096;

/** The spelling under which a directive goes into the map; undefined for one that is still being typed. */
export function includeSpelling(headerName: string): string | undefined {
  const first = headerName[0];
  if (first === undefined) return undefined;
  const closer = first === '<' ? '>' : first === '"' ? '"' : undefined;
  if (closer && (headerName.length < 3 || !headerName.endsWith(closer))) return undefined;
  return shorten(headerName, LONGEST_NAME);
}

export function scanFile(fileSystem: FileSystem, path: string): FileScan {
  try {
    return fileSystem.readFile(path, scanBytes);
  } catch (error) {
    return unreadable(messageOf(error));
  }
}

export function unreadable(problem: string): FileScan {
  return { includes: [], guard: undefined, size: 0, problem };
}

/** Finds the includes in every branch of a file. Never throws. */
export function scanBytes(bytes: Buffer): FileScan {
  const source = sourceBytes(bytes);
  if (!source) return unreadable(NOT_TEXT);
  const guard = apparentGuard(source);
  return { includes: findIncludes(source, guard !== undefined), guard, size: bytes.length };
}

function findIncludes(source: Buffer, guarded: boolean): WrittenInclude[] {
  const includes: WrittenInclude[] = [];
  const last = lastPossibleInclude(source);
  const lexer = new Lexer(source);
  const cursor = new PositionCursor(source);
  const conditions = new ConditionStack();
  let guardIsNext = guarded;
  while (lexer.end <= last && lexer.next()) {
    const { keyword } = lexer;
    if (isInclude(keyword)) {
      const spelling = includeSpelling(lexer.headerName());
      if (spelling === undefined) continue;
      cursor.moveTo(lexer.start);
      const { line } = cursor;
      const { startLine, startColumn, endLine, endColumn } = cursor.span(
        lexer.operandStart,
        lexer.nameEnd || lexer.end,
      );
      const { dead, branch } = conditions;
      const condition = conditions.describe();
      includes.push({
        keyword,
        spelling,
        line,
        startLine,
        startColumn,
        endLine,
        endColumn,
        condition,
        dead,
        branch,
      });
    } else if (opensConditional(keyword)) {
      conditions.open(keyword, lexer.operand(), guardIsNext);
      guardIsNext = false;
    } else if (continuesConditional(keyword)) conditions.alternate(keyword, lexer.operand());
    else if (keyword === 'endif') conditions.close();
  }
  return includes;
}
