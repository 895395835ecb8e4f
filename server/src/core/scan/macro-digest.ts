import { NONE } from '../collections';
import { MacroMark } from '../scan/layout';
import { listMacros } from '../scan/lexer';

/**
 * Which macros a file may define or undefine, as hashes. It tells which few files of a tree are worth lexing
 * for one macro. It takes no notice of comments, so it may say too much.
 */
export interface MacroDigest {
  /** Only those whose body could be part of a header name. Most bodies are numbers. */
  readonly defined: readonly number[];
  readonly undefined: readonly number[];
  /** Whether a condition may ask if a header exists, or a pragma name one. */
  readonly mayNameHeader: boolean;
}

const EMPTY: MacroDigest = { defined: NONE, undefined: NONE, mayNameHeader: false };

export function hashOfMacro(name: string): number {
  return macroDigest(Buffer.from(`#undef ${name}`)).undefined[0]!;
}

export function macroDigest(source: Buffer): MacroDigest {
  const { holdsWord, findings } = listMacros(source, ['__has_include', 'IWYU pragma']);
  if (findings.length === 0 && !holdsWord) return EMPTY;
  const marked = (mark: MacroMark): readonly number[] => {
    const own = findings.filter((finding) => (finding & 3) === mark);
    return own.length === 0 ? NONE : Array.from(own, (finding) => finding >>> 2);
  };
  return {
    defined: marked(MacroMark.Defined),
    undefined: marked(MacroMark.Undefined),
    mayNameHeader: holdsWord || findings.includes(MacroMark.Probe),
  };
}

/** Of a file that was digested in parts. */
export function mergedDigest(parts: readonly MacroDigest[]): MacroDigest {
  return {
    defined: parts.flatMap((part) => part.defined),
    undefined: parts.flatMap((part) => part.undefined),
    mayNameHeader: parts.some((part) => part.mayNameHeader),
  };
}
