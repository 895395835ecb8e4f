import { isInclude, type Keyword, Lexer } from './lexer';

export interface Directive {
  readonly keyword: Keyword;
  /** For an include, the header name with its delimiters, or the macro text that computes it. */
  readonly operand: string;
  readonly afterCode: boolean;
  /** Byte offsets of the `#` and of the line end. */
  readonly start: number;
  readonly end: number;
}

export interface DirectiveList {
  readonly directives: Directive[];
  readonly endsWithCode: boolean;
  readonly hasRawString: boolean;
}

/** Every directive that can bear on includes. What lies past the offset `limit` is taken for code. */
export function readDirectives(source: Buffer, rawStrings = true, limit = Infinity): DirectiveList {
  const lexer = new Lexer(source, rawStrings);
  const directives: Directive[] = [];
  let afterCode = false;
  while (lexer.end <= limit && lexer.next()) {
    const { keyword, start, end } = lexer;
    afterCode ||= lexer.afterCode;
    if (keyword === 'other') continue;
    directives.push({
      keyword,
      operand: isInclude(keyword) ? lexer.headerName() : lexer.operand(),
      afterCode,
      start,
      end,
    });
    afterCode = false;
  }
  return {
    directives,
    endsWithCode: afterCode || lexer.afterCode || limit < Infinity,
    hasRawString: lexer.sawRawString,
  };
}

const NAME = /^[\w$\u0080-\uffff]*/;

/** The macro that the operand of `#define`, `#undef` or `#ifdef` names. */
export function macroName(operand: string): string {
  return NAME.exec(operand)![0];
}

export function opensConditional(keyword: Keyword): boolean {
  return keyword === 'if' || keyword === 'ifdef' || keyword === 'ifndef';
}

export function continuesConditional(keyword: Keyword): boolean {
  return keyword === 'else' || keyword === 'elif' || keyword === 'elifdef' || keyword === 'elifndef';
}
