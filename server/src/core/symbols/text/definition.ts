import { type Macro, parseMacro } from '../../preprocess/macro-table';
import type { Token } from '../../preprocess/tokens';
import { Byte } from '../../scan/layout';
import { joinedText } from '../../scan/lexer';
import { Word, wordOf } from './keywords';

/** Which of C's kinds of name a token is, going by the token before it. */
export type Space = 'ordinary' | 'tag' | 'member';

export function spaceAfter(before: Token | undefined): Space {
  if (before?.text === '.' || before?.text === '->') return 'member';
  const word = before && wordOf(before);
  return word === Word.Struct || word === Word.Enum ? 'tag' : 'ordinary';
}

export interface BodyName {
  readonly text: string;
  readonly space: Space;
}

/** One `#define`. Its text is taken apart when it is first needed, which for most is never. */
export class Definition {
  /** Equal texts have equal ones. Never 0. */
  readonly hash: number;
  private parsed: Macro | undefined = undefined;
  private listed: readonly BodyName[] | undefined = undefined;

  /** The operand lies from `start` to `end`, and is free of comments. `alike` is a text to take the hash of instead. */
  constructor(
    readonly name: number,
    private readonly source: Buffer,
    readonly start: number,
    private readonly nameEnd: number,
    readonly end: number,
    alike?: Buffer,
  ) {
    this.hash = alike ? hashOf(alike, 0, alike.length) : hashOf(source, start, end);
  }

  get hasParameters(): boolean {
    return this.source[this.nameEnd] === Byte.Parenthesis;
  }

  get macro(): Macro {
    return (this.parsed ??= parseMacro(joinedText(this.source, this.start, this.end)));
  }

  /** The names in its body, but for its parameters and the pieces that it pastes. */
  get names(): readonly BodyName[] {
    if (this.listed) return this.listed;
    const { body, slots } = this.macro;
    const isPiece = (index: number): boolean =>
      body[index + 1]?.text === '##' || (body[index - 1]?.text === '##' && body[index - 2]?.text !== ',');
    return (this.listed = body.flatMap(({ kind, text }, index) =>
      kind === 'name' && slots[index]! < 0 && !isPiece(index) && !isAttribute(body, index)
        ? { text, space: spaceAfter(body[index - 1]) }
        : [],
    ));
  }

  /** GNU C's `, ## __VA_ARGS__` pastes nothing. */
  get pastes(): boolean {
    return (
      !this.macro.isPlain &&
      this.macro.body.some(({ text }, index, body) => text === '##' && body[index - 1]?.text !== ',')
    );
  }

  /** It has no value, or only a number. */
  get isSwitch(): boolean {
    const { body, parameters } = this.macro;
    return !parameters && body.length <= 1 && body.every(({ kind }) => kind === 'number');
  }
}

/** As `unused` in `__attribute__((unused))`. */
function isAttribute(body: readonly Token[], index: number): boolean {
  const opening = body[index - (body[index - 2]?.text === '(' ? 3 : 2)];
  return (
    body[index - 1]?.text === '(' &&
    opening !== undefined &&
    wordOf(opening) === Word.Attribute &&
    opening.text !== '_Alignas'
  );
}

function hashOf(source: Buffer, start: number, end: number): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < end; at++)
    if (source[at]! > Byte.Space) hash = Math.imul(hash ^ source[at]!, 0x01000193);
    else if (source[at - 1]! > Byte.Space && source[at + 1] === Byte.Parenthesis) hash = ~hash;
  return hash || 1;
}
