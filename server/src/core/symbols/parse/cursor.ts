/** The parser's place in a stream, and the names that are local there. */
import { LIMITS } from '../../limits';
import { Declared, Need } from '../summary';
import { type Space, spaceAfter } from '../text/definition';
import { isBuiltIn, Word, wordOf } from '../text/keywords';
import { type Branch, encloses } from '../text/outline';
import type { Notes } from './notes';
import type { Aside, Spot, Stream } from './stream';

/** Made once, since a stack trace costs more than parsing a declaration. */
const UNPARSED = new Error('the code could not be parsed');

interface Track {
  readonly stream: Stream;
  readonly words: Uint8Array;
  /** The index of the first aside that has not been dealt with. */
  nextAside: number;
}

export class Cursor {
  index = 0;
  /** How many function bodies, and how many parameter lists, are open. */
  functions = 0;
  prototypes = 0;
  private track: Track;
  private nesting = 0;
  /** By name, with a space before a tag's: the branch that declares it. */
  private readonly locals = new Map<string, Branch | undefined>();
  private readonly hidden: [string, Branch | undefined][] = [];

  constructor(
    stream: Stream,
    readonly notes: Notes,
  ) {
    this.track = trackOf(stream);
  }

  /** Both are of the token that many ahead. The text is empty at the end. */
  text(ahead = 0): string {
    return this.track.stream.tokens[this.index + ahead]?.text ?? '';
  }

  word(ahead = 0): Word {
    return this.track.words[this.index + ahead] ?? Word.None;
  }

  /** Takes the token. */
  next(): Spot {
    const { tokens, origins } = this.track.stream;
    if (this.index >= tokens.length) this.fail();
    return { token: tokens[this.index]!, origin: origins[this.index++]! };
  }

  take(text: string): boolean {
    return this.text() === text && ++this.index > 0;
  }

  expect(text: string): void {
    if (!this.take(text)) this.fail();
  }

  fail(): never {
    throw UNPARSED;
  }

  /** How far ahead the token is that follows the parentheses which open that far ahead. */
  afterParentheses(ahead: number): number {
    for (let depth = 0; this.text(ahead) !== '';) {
      const text = this.text(ahead++);
      if ((depth += text === '(' ? 1 : text === ')' ? -1 : 0) === 0) break;
    }
    return ahead;
  }

  /** Whether an `#if` begins or ends among the tokens since an index. */
  isSplitSince(start: number): boolean {
    const { stream, nextAside } = this.track;
    const isInside = ({ kind, at }: Aside): boolean => kind === 'code' && at > start && at <= this.index;
    const [first, last] = [start, this.index].map((index) => stream.origins[index]?.passage.branch);
    return first !== last || stream.asides.slice(nextAside, nextAside + 4).some(isInside);
  }

  /** Runs a rule that may come to itself again. What it declares is local to it, if `isScope`. */
  nested<Result>(isScope: boolean, parse: () => Result): Result {
    const { length } = this.hidden;
    if (++this.nesting > LIMITS.nesting) this.fail();
    const result = parse();
    this.nesting--;
    if (isScope) this.forgetLocals(length);
    return result;
  }

  declareLocal({ token, origin }: Spot, space: Space = 'ordinary'): void {
    const name = space === 'tag' ? ` ${token.text}` : token.text;
    this.hidden.push([name, this.locals.get(name)]);
    this.locals.set(name, origin.passage.branch);
  }

  /** A local that only some builds declare leaves the name to the file's scope in the others. */
  use(spot: Spot, space: Space, need: Need): void {
    const { text } = spot.token;
    const local = space === 'member' ? undefined : this.locals.get(space === 'tag' ? ` ${text}` : text);
    if (!local) this.notes.use(spot, space, need);
    else if (!encloses(local, spot.origin.passage.branch))
      this.notes.use({ ...spot, origin: { ...spot.origin, isTaken: false } }, space, Need.Possibly);
  }

  /** For a word whose meaning we cannot tell. Outside a function, it may be declared here too. */
  guess(spot: Spot, space: Space = 'ordinary', mayDeclare = this.functions === 0): void {
    if (/^__\w+__$/.test(spot.token.text) || isBuiltIn(spot.token.text)) return;
    this.use(spot, space, Need.Possibly);
    if (mayDeclare) this.notes.declare(spot, space, Declared.Possibly);
  }

  /** Parses declarations, members or statements up to `closer`. One that fails does not stop the rest. */
  items(closer: '}' | '', parseItem: () => void, isFileScope = false): void {
    for (;;) {
      this.takeAsides(parseItem, isFileScope);
      if (this.text() === closer || this.text() === '') return;
      const { index, functions, prototypes, nesting, hidden } = this;
      const { length } = hidden;
      try {
        parseItem();
      } catch (error) {
        if (error !== UNPARSED) throw error;
        Object.assign(this, { index, functions, prototypes, nesting });
        this.forgetLocals(length);
        this.skipItem(isFileScope);
      }
    }
  }

  /** For text that is not C: every name in it may be a use, or a declaration. */
  guessAll(): void {
    this.guessIn(this.track.stream, true);
  }

  /** A branch between two items is parsed as items. Of one in the middle of an item, only the names are taken. */
  private takeAsides(parseItem: () => void, isFileScope: boolean): void {
    const { track, index } = this;
    for (let aside; (aside = track.stream.asides[track.nextAside]) && aside.at <= index; track.nextAside++) {
      if (aside.kind === 'include') {
        if (!isFileScope || aside.at < index) this.notes.nestedStops.add(aside.stop);
      } else if (aside.kind === 'words' || aside.at < index)
        this.guessIn(aside.stream, aside.kind === 'code' && this.functions === 0, aside.kind === 'code');
      else {
        [this.track, this.index] = [trackOf(aside.stream), 0];
        this.items('', parseItem, isFileScope);
        [this.track, this.index] = [track, index];
      }
    }
  }

  private guessIn({ tokens, origins, asides }: Stream, mayDeclare: boolean, isNested = false): void {
    tokens.forEach((token, index) => {
      if (wordOf(token) === Word.Name)
        this.guess({ token, origin: origins[index]! }, spaceAfter(tokens[index - 1]), mayDeclare);
    });
    for (const aside of asides)
      if (aside.kind !== 'include') this.guessIn(aside.stream, mayDeclare && aside.kind === 'code', isNested);
      else if (isNested) this.notes.nestedStops.add(aside.stop);
  }

  /** To its `;`, or to the end of its function. */
  private skipItem(isFileScope: boolean): void {
    const { tokens } = this.track.stream;
    const start = this.index;
    const first = this.next();
    // Skipped code often meets a macro that is not meant for it. That matters only where it might emit something.
    if (first.origin.isTaken || (isFileScope && this.word(-1) !== Word.Storage)) this.notes.fail(first);
    this.index = start;
    for (let depth = 0, isBody = false; this.text() !== '';) {
      const text = this.text();
      if (text === '}' && depth === 0 && this.index > start) return;
      if (text === '{' && depth === 0) isBody = this.text(-1) === ')' || this.functions > 0;
      depth += text === '{' ? 1 : text === '}' ? -1 : 0;
      if (this.word() === Word.Name)
        this.guess(this.next(), spaceAfter(tokens[this.index - 2]), this.functions === 0 && !isBody);
      else this.index++;
      if (depth < 0 || (depth === 0 && (text === ';' || (text === '}' && isBody)))) return;
    }
  }

  private forgetLocals(length: number): void {
    while (this.hidden.length > length) this.locals.set(...this.hidden.pop()!);
  }
}

function trackOf(stream: Stream): Track {
  const words = new Uint8Array(stream.tokens.length);
  for (let index = 0; index < words.length; index++) words[index] = wordOf(stream.tokens[index]!);
  return { stream, words, nextAside: 0 };
}
