/** What the lexer in `assembly/` and its callers agree on. It is compiled into both. */

export const enum Byte {
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Percent = 37,
  Apostrophe = 39,
  Parenthesis = 40,
  ClosingParenthesis = 41,
  Star = 42,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Less = 60,
  Greater = 62,
  UpperL = 76,
  UpperR = 82,
  UpperU = 85,
  Backslash = 92,
  LowerD = 100,
  LowerE = 101,
  LowerI = 105,
  LowerM = 109,
  LowerN = 110,
  LowerU = 117,
}

/** The directives that can bear on includes. Those of one kind stand together. */
export const enum KeywordCode {
  Include,
  IncludeNext,
  Import,
  Embed,
  Define,
  Undef,
  Ifdef,
  Ifndef,
  If,
  Elifdef,
  Elifndef,
  Elif,
  Else,
  Endif,
  Pragma,
  Other,
}

/** The integers that describe one directive. Offsets count bytes from the start of the source. */
export const enum Field {
  Keyword,
  /** 1 if code stands between it and the directive before. */
  AfterCode,
  /** The offsets of the `#`, of what follows the keyword, and of the line end. */
  Start,
  OperandStart,
  End,
  /** The offset after a header name's closing delimiter, or after a macro's name in plain ASCII. Otherwise 0. */
  NameEnd,
  /** Of an include: the line of the `#`, and the column of the name, or -1 where bytes are not columns. */
  Line,
  Column,
  Count,
}

/** The integers before the first directive. */
export const enum Head {
  Directives,
  EndsWithCode,
  /** The offset at which lexing stopped. */
  End,
  Sightings,
  /** A bit for each `KeywordCode` that was met, `Other` too. */
  Keywords,
  Count,
}

/** Bits for what the lexer has met that not every dialect has. */
export const enum Sighting {
  RawString = 1,
  DigitSeparator = 2,
  /** A `//` comment holds the opening of a block comment. */
  NestedComment = 4,
}

/** The low two bits of what `listMacros` finds. */
export const enum MacroMark {
  Defined,
  Undefined,
  /** A condition that may name a header. */
  Probe,
}
