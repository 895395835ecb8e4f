/** What the bodies of a file's macros may do besides mentioning names. */
import type { Paster } from './file-names';
import { Token } from './tokens';
import { keyOf, type Vocabulary, Word } from './vocabulary';

/** With one of these, a declaration or an inline function comes out in the object file. */
export const EMITTING_ATTRIBUTE = /\b(?:__)?(?:alias|ifunc|constructor|destructor)(?:__)?\b/;
const PACKING = /\b(?:_Pragma|__pragma)\s*\(\s*"?\s*pack\b/;
const EXTERN_INLINE = /^extern\s+_*inline_*\s*$/;

export class MacroBodies {
  /** These are described at `FileNames`. */
  readonly pasted = new Set<string>();
  pastesArguments = false;
  readonly pasters: Paster[] = [];
  readonly packing: number[] = [];
  readonly emitting: number[] = [];

  constructor(private readonly vocabulary: Vocabulary) {}

  /** The body is the words from `start` on, and `textOf` gives it as it is written. */
  take(
    name: number,
    words: readonly number[],
    start: number,
    parameters: ReadonlySet<number>,
    textOf: () => string,
  ): void {
    const { vocabulary } = this;
    const literalAt = (index: number): string =>
      index >= start && words[index]! >= 0 && !parameters.has(words[index]!)
        ? vocabulary.textOf(words[index]!)
        : '';
    let mayAct = false;
    for (let index = start; index < words.length; index++) {
      const token = words[index]!;
      if (token < 0) continue;
      const word = vocabulary.wordOf(token);
      mayAct ||= word === Word.Attribute || word === Word.Extern || vocabulary.isPragma(token);
      const follows = words[index - 1] === Token.Paste;
      const precedes = words[index + 1] === Token.Paste;
      if (!follows && !precedes) continue;
      if (!parameters.has(token)) {
        this.pasted.add(vocabulary.textOf(token));
        continue;
      }
      this.pastesArguments ||= precedes && parameters.has(words[index + 2]!);
      const prefix = follows ? literalAt(index - 2) : '';
      const suffix = precedes ? literalAt(index + 2) : '';
      if (prefix || suffix) this.pasters.push({ macro: keyOf(name), prefix, suffix });
    }
    const text = mayAct ? textOf() : '';
    if (PACKING.test(text)) this.packing.push(keyOf(name));
    else if (EMITTING_ATTRIBUTE.test(text) || EXTERN_INLINE.test(text)) this.emitting.push(keyOf(name));
  }
}
