import { grown } from '../collections';
import { Branches } from './branches';
import { Comments } from './comments';
import { Declarations, TooDeep } from './declarations';
import {
  Action,
  entryOf,
  type FileNames,
  Flag,
  keyIn,
  type Range,
  Role,
  roleOf,
  type Stop,
} from './file-names';
import { MacroBodies } from './macros';
import { Token, TokenReader } from './tokens';
import { keyOf, Space, type Vocabulary, Word } from './vocabulary';

/** These bear on no text but their own file's. */
const HAS_PRAGMA = 'has a #pragma';
const LOCAL_PRAGMA = /^(?:(?:GCC|clang) system_header|system_include|region|endregion|mark)\b/;
/** After a macro's name, these may hand it on to be called. */
const MAY_CALL: readonly number[] = [Token.Comma, Token.Close, Token.End, Token.Hash];

/** Is told of each mention, with its offset. */
export type MentionListener = (key: number, offset: number) => void;

/**
 * `guard` is the macro that guards the file, whose test and definition say nothing of what the file is for.
 * Undefined for a text that is nested too deeply.
 */
export function readNames(
  source: Buffer,
  vocabulary: Vocabulary,
  guard: string | undefined,
  onMention?: MentionListener,
): FileNames | undefined {
  const guardId = guard === undefined ? -1 : vocabulary.idOf(guard);
  try {
    return new NameReader(source, vocabulary, guardId, onMention).read();
  } catch (error) {
    if (error instanceof TooDeep) return undefined;
    throw error;
  }
}

class NameReader {
  private entries: Int32Array = new Int32Array(256);
  private count = 0;
  private seen = new Set<number>();
  private readonly stops: Stop[] = [];
  private readonly tokens: TokenReader;
  private readonly declarations: Declarations;
  private readonly branches: Branches;
  private readonly switches: Range[] = [];
  private onlyMacros: { readonly start: number; depth: number } | undefined;
  /** By key: the entry of a macro's latest unconditional definition. */
  private readonly definitions = new Map<number, number>();
  private readonly skipped = new Set<number>();
  private readonly blanks: number[] = [];
  private readonly bodies: MacroBodies;
  private readonly comments: Comments;
  private hasPragmaOnce = false;
  /** Between `push` and `pop`, a pragma bears on no text outside. */
  private pushed = 0;
  private hasError = false;
  private isBare = true;

  constructor(
    private readonly source: Buffer,
    private readonly vocabulary: Vocabulary,
    private readonly guard: number,
    private readonly onMention: MentionListener | undefined,
  ) {
    this.comments = new Comments(source, (name) =>
      this.append(entryOf(keyOf(vocabulary.idOf(name)), Role.Macro, Flag.Conditional)),
    );
    this.tokens = new TokenReader(source, vocabulary, (start, end) => this.comments.take(start, end));
    this.declarations = new Declarations(vocabulary, (key, role, flags) => this.add(key, role, flags));
    this.bodies = new MacroBodies(vocabulary);
    this.branches = new Branches(this.declarations);
  }

  read(): FileNames {
    const { tokens, declarations } = this;
    let before: number = Token.End;
    let last: number = Token.End;
    let lastStart = 0;
    let startsLine = true;
    for (let token; (token = tokens.next()) !== Token.End;) {
      if (token === Token.LineEnd) startsLine = true;
      else {
        if (last >= 0) this.mention(last, lastStart, before, token);
        if (token === Token.Hash && startsLine) {
          last = Token.End;
          this.directive();
          continue;
        }
        before = last;
        last = token;
        lastStart = tokens.start;
        startsLine = false;
        this.onlyMacros = undefined;
        if (!this.branches.isSkipped) declarations.take(token);
      }
    }
    if (last >= 0) this.mention(last, lastStart, before, Token.End);
    declarations.end();
    if (this.pushed > 0) declarations.act(Action.Steers, HAS_PRAGMA);
    if (this.hasError && this.isBare) declarations.act(Action.Checks, 'has an #error or a #warning');
    return {
      entries: this.entries.slice(0, this.count),
      skipped: [...this.skipped],
      stops: this.stops,
      switches: this.switches,
      action: declarations.action,
      effect: declarations.effect,
      isOnce: this.guard >= 0 || this.hasPragmaOnce,
      guard: this.guard >= 0 ? keyOf(this.guard) : undefined,
      blanks: this.blanks,
      isBare: this.isBare,
      isAlwaysKept: this.comments.pragmas.has('always_keep'),
      isPrivate: this.comments.pragmas.has('private'),
      pasted: [...this.bodies.pasted],
      pastesArguments: this.bodies.pastesArguments,
      pasters: this.bodies.pasters,
      packingMacros: this.bodies.packing,
      emittingMacros: this.bodies.emitting,
    };
  }

  private get isConditional(): boolean {
    return this.branches.depth > (this.guard >= 0 ? 1 : 0);
  }

  private mention(id: number, offset: number, before: number, after: number, role = Role.Used): void {
    if (this.vocabulary.wordOf(id) !== Word.Name) return;
    const lead = before >= 0 ? this.vocabulary.wordOf(before) : undefined;
    const space =
      lead === Word.Tagged || lead === Word.Enum
        ? Space.Tag
        : before === Token.Dot
          ? Space.Member
          : Space.Ordinary;
    const isTag = role === Role.Used && space === Space.Tag;
    // `struct a;` and `struct a {` need no other declaration.
    if (isTag && (after === Token.Semicolon || after === Token.OpenBrace)) return;
    const mayCall = after === Token.Open || (MAY_CALL.includes(after) && lead !== Word.Type);
    const isPointed = isTag && (after === Token.Star || (after >= 0 && this.tokens.isBeforeStar()));
    this.add(keyOf(id, space), isPointed ? Role.Pointed : role, mayCall ? Flag.None : Flag.Uncalled);
    this.onMention?.(keyOf(id, space), offset);
  }

  private add(key: number, role: Role, flags = Flag.None): void {
    if (this.branches.isSkipped) return void (role <= Role.InMacro && this.skipped.add(key));
    const entry = entryOf(key, role, this.isConditional ? flags | Flag.Conditional : flags);
    if (role >= Role.Macro && key !== keyOf(this.guard)) this.isBare = false;
    if (
      role !== Role.Macro &&
      role !== Role.InMacro &&
      role !== Role.Tested &&
      this.seen.size === this.seen.add(entry).size
    )
      return;
    this.append(entry);
  }

  private append(entry: number): void {
    if (this.count === this.entries.length) this.entries = grown(this.entries, this.count + 1);
    this.entries[this.count++] = entry;
  }

  private directive(): void {
    const { tokens, declarations, vocabulary } = this;
    const { line } = tokens;
    const words: number[] = [];
    const offsets: number[] = [];
    this.comments.startDirective();
    for (
      let token;
      (token = tokens.next()) !== Token.End && token !== Token.LineEnd;
      offsets.push(tokens.start)
    )
      words.push(token);
    const [first = Token.End, operand = Token.End] = words;
    const keyword = first >= 0 ? vocabulary.textOf(first) : '';
    const mentionAll = (role: Role): void =>
      words.forEach(
        (id, index) =>
          index > 0 &&
          id >= 0 &&
          id !== this.guard &&
          this.mention(id, offsets[index]!, Token.End, Token.End, role),
      );
    if (!/^(?:define|if|el|endif)/.test(keyword)) this.onlyMacros = undefined;
    if (keyword === 'define' && operand >= 0) this.define(words, offsets);
    else if (/^(?:el)?if|^else$|^endif$/.test(keyword)) {
      const textOf = (id: number, index: number): string =>
        id >= 0
          ? vocabulary.textOf(id)
          : this.source.toString('latin1', offsets[index], offsets[index + 1] ?? offsets[index]! + 2).trim();
      this.branches.take(words.map(textOf).join(' '));
      this.test(keyword, () => mentionAll(Role.Tested));
    } else if (/^(?:include|include_next|import|embed)$/.test(keyword)) {
      if (operand >= 0) mentionAll(Role.Tested);
      if (this.pushed > 0) declarations.act(Action.Steers, HAS_PRAGMA);
      this.stops.push({
        line,
        end: this.count,
        isNested: declarations.isNested,
        isSkipped: this.branches.isSkipped,
        mark: this.comments.mark,
      });
      this.seen = new Set();
    } else if (this.branches.isSkipped) mentionAll(Role.Used);
    else if (keyword === 'pragma') {
      const text = words.slice(1, 3).map((id) => (id >= 0 ? vocabulary.textOf(id) : ''));
      if (text[0] === 'once') this.hasPragmaOnce ||= !this.isConditional;
      else if (!LOCAL_PRAGMA.test(text.join(' '))) {
        mentionAll(Role.Used);
        const [isPush, isPop] = ['push', 'pop'].map((word) => words.includes(vocabulary.idOf(word)));
        declarations.act(isPush || this.pushed > 0 ? Action.Checks : Action.Steers, HAS_PRAGMA);
        this.pushed += isPush ? 1 : isPop ? -1 : 0;
      }
    } else if (keyword === 'undef' && operand >= 0) {
      if (!this.withdraw(keyOf(operand))) {
        mentionAll(Role.Tested);
        this.add(keyOf(operand), Role.Macro, Flag.Undefines);
      }
      declarations.act(Action.Checks, `has #undef ${vocabulary.textOf(operand)}`);
    } else this.hasError ||= keyword === 'error' || keyword === 'warning';
  }

  /** Notes the conditionals that hold nothing but definitions of macros. */
  private test(keyword: string, mentionAll: () => void): void {
    const isGuard = this.guard >= 0 && this.count === 0;
    if (keyword.startsWith('if') && !isGuard) this.onlyMacros ??= { start: this.count, depth: 0 };
    const { onlyMacros } = this;
    mentionAll();
    if (onlyMacros && keyword.startsWith('if')) onlyMacros.depth++;
    if (!onlyMacros || keyword !== 'endif' || --onlyMacros.depth > 0) return;
    this.switches.push({ start: onlyMacros.start, end: this.count });
    this.onlyMacros = undefined;
  }

  private define(words: readonly number[], offsets: readonly number[]): void {
    const { vocabulary, source } = this;
    const name = words[1]!;
    const hasParameters =
      words[2] === Token.Open && source[offsets[2]! - 1]! > 32 && source[offsets[2]! - 1] !== 47;
    const body = hasParameters ? words.indexOf(Token.Close) + 1 || words.length : 2;
    const parameters = new Set(words.slice(2, body));
    if (!this.isConditional && !this.branches.isSkipped) this.definitions.set(keyOf(name), this.count);
    if (words.length === 2 && name !== this.guard && !this.branches.isSkipped) this.blanks.push(keyOf(name));
    this.add(keyOf(name), Role.Macro, hasParameters ? Flag.Parameters : Flag.None);
    // Keywords are not followed as names are. One that is defined under a condition is mostly for a rare compiler.
    if (vocabulary.wordOf(name) !== Word.Name && !this.branches.isSkipped)
      this.declarations.act(
        this.isConditional ? Action.Checks : Action.Steers,
        `redefines the keyword ${vocabulary.textOf(name)}`,
      );
    this.bodies.take(name, words, body, parameters, () =>
      source.toString('latin1', offsets[body], this.tokens.position),
    );
    for (let index = body; index < words.length; index++) {
      const token = words[index]!;
      if (token < 0 || parameters.has(token)) continue;
      const before = index > body ? words[index - 1]! : Token.End;
      this.mention(token, offsets[index]!, before, words[index + 1] ?? Token.End, Role.InMacro);
    }
  }

  /** A macro that is undefined in the segment that defines it reaches no other file. Its body is used here. */
  private withdraw(key: number): boolean {
    const { entries, count } = this;
    const at = this.definitions.get(key);
    if (at === undefined || at < (this.stops.at(-1)?.end ?? 0) || this.isConditional) return false;
    for (let index = at; index === at || (index < count && roleOf(entries[index]!) === Role.InMacro); index++)
      entries[index] = entryOf(keyIn(entries[index]!), index === at ? Role.Possible : Role.Used, Flag.None);
    return true;
  }
}
