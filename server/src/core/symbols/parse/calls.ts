/** Expands the macro calls in code, one at a time, and notes what other definitions would make of each. */
import { getOrCreate } from '../../collections';
import { LIMITS } from '../../limits';
import { type Call, Expander, type MacroSource } from '../../preprocess/expander';
import type { Macro } from '../../preprocess/macro-table';
import { createToken, DirectiveError, LimitError, type Token } from '../../preprocess/tokens';
import { Declared, Need } from '../summary';
import { type Definition, spaceAfter } from '../text/definition';
import type { MacroView, Meaning } from './macro-view';
import { isUnique, type Notes } from './notes';
import type { Origin } from './stream';

/** Each expansion of it gives the next number, so whoever uses its value depends on those before. */
export const COUNTER = '__COUNTER__';

/** The names that a definition pastes of a call's arguments, beside those of the definition in force. */
type Pasting = 'none' | 'same' | 'others';

export class Calls implements MacroSource {
  /** A definition to use in the place of the one in force. */
  override: Definition | undefined = undefined;
  /** The offsets of the written names that the last call replaced. */
  readonly replaced = new Set<number | undefined>();
  /** Another build may expand the last call otherwise. */
  mayDiffer = false;
  private origin!: Origin;
  private need = Need.Macro;
  /** The macros with other definitions that the call has met. */
  private varying = new Set<Meaning>();
  private hasPasted = false;
  /** The names of macros into which the call has pasted a piece of the file's own text. */
  private pastedMacros: string[] = [];
  /** By a written macro and its segment: what each other definition made of its arguments when it was tried. */
  private readonly trials = new Map<string, Map<Definition, Pasting>>();
  private spent = 0;

  constructor(
    private readonly view: MacroView,
    private readonly notes: Notes,
  ) {}

  macroNamed(text: string): Macro | undefined {
    const meaning = this.view.meaningOf(text);
    if (meaning.others.length > 0) this.varying.add(meaning);
    if (text === COUNTER)
      this.notes.declare(
        { token: createToken('name', text, true), origin: this.origin },
        'ordinary',
        Declared.Possibly,
      );
    return this.definitionOf(meaning)?.macro;
  }

  onExpand(token: Token): void {
    const meaning = this.view.meaningOf(token.text);
    this.view.markCalled(meaning);
    if (token.offset !== undefined || !meaning.wasExpanded)
      this.notes.use({ token, origin: this.origin }, 'ordinary', this.need);
    meaning.wasExpanded ||= !this.override;
    if (token.offset !== undefined) this.replaced.add(token.offset);
    if (isPastedFromOwn(token)) this.pastedMacros.push(token.text);
    this.hasPasted ||= this.definitionOf(meaning)!.pastes;
    if (++this.spent > LIMITS.summarizedTokens) throw new LimitError();
  }

  /** Undefined for a call that a compiler would reject, or that is past a limit. `need` is noted for its macros. */
  expand(written: readonly Token[], start: number, origin: Origin, need: Need): Call | undefined {
    this.need = need;
    const call = this.attempt(written, start, origin);
    const { view, varying, hasPasted, override } = this;
    if (!call) view.followName(written[start]!.text);
    for (let index = 0; call && index < call.tokens.length; index++) {
      const { kind, text } = call.tokens[index]!;
      const next =
        kind !== 'name'
          ? undefined
          : index + 1 < call.tokens.length
            ? call.tokens[index + 1]
            : written[call.end];
      if (next?.text === '(') view.markCalled(view.meaningOf(text));
    }
    this.mayDiffer = varying.size > 0;
    if (varying.size === 0) return call;
    const replaced = [...this.replaced];
    const pasting = [...varying]
      .flatMap((meaning) => view.alternativesOf(meaning))
      .filter((definition) => {
        view.follow([definition]);
        const mayBePasted = hasPasted && !definition.hasParameters && definition.macro.body.length === 1;
        return !override && (mayBePasted || view.mayPaste(definition));
      });
    if (pasting.length > 0) this.tryOthers(written, start, { ...origin, isTaken: false }, call, pasting);
    this.replaced.clear();
    for (const offset of replaced) this.replaced.add(offset);
    return call;
  }

  /**
   * A definition's body tells all the names that it brings up, but for the pasted ones. Those take an expansion,
   * which is made for each further call of the macro only if the first gave new names.
   */
  private tryOthers(
    written: readonly Token[],
    start: number,
    origin: Origin,
    inForce: Call | undefined,
    definitions: readonly Definition[],
  ): void {
    const known = new Set(this.pastedIn(inForce));
    const key = `${written[start]!.text} ${origin.passage.segment}`;
    const trials = getOrCreate(this.trials, key, () => new Map<Definition, Pasting>());
    if (definitions.some((each) => trials.get(each) === 'same'))
      this.notePasted(inForce, written[start - 1], origin);
    for (const definition of definitions.filter((each) => (trials.get(each) ?? 'others') === 'others')) {
      this.override = definition;
      const call = this.attempt(written, start, origin);
      this.override = undefined;
      const names = this.pastedIn(call);
      if (call && names.every((name) => known.has(name)))
        trials.set(definition, names.length === 0 ? 'none' : 'same');
      else trials.set(definition, 'others');
      for (const meaning of this.varying) this.view.follow(meaning.others);
      this.notePasted(call, written[start - 1], origin);
    }
  }

  /** The names that the last call pasted of the file's own text. */
  private pastedIn(call: Call | undefined): string[] {
    return [...this.pastedMacros, ...(call?.tokens.filter(isPastedFromOwn).map(({ text }) => text) ?? [])];
  }

  private notePasted(call: Call | undefined, before: Token | undefined, origin: Origin): void {
    call?.tokens.forEach((token, index, tokens) => {
      if (!token.pasted || token.kind !== 'name') return;
      const space = spaceAfter(tokens[index - 1] ?? before);
      this.notes.use({ token, origin }, space, Need.Possibly);
      this.notes.declare({ token, origin }, space, Declared.Possibly);
    });
  }

  private attempt(written: readonly Token[], start: number, origin: Origin): Call | undefined {
    this.origin = origin;
    this.hasPasted = false;
    if (this.pastedMacros.length > 0) this.pastedMacros = [];
    this.replaced.clear();
    if (this.varying.size > 0) this.varying = new Set();
    if (this.spent > LIMITS.summarizedTokens) return undefined;
    try {
      const call = Expander.callAt(written, start, this);
      this.spent += call.tokens.length;
      return call;
    } catch (error) {
      if (!(error instanceof DirectiveError || error instanceof LimitError)) throw error;
      // A call that is never closed has been read to the end of the file.
      this.spent += error instanceof LimitError ? LIMITS.expansionTokens : (written.length - start) >> 4;
      return undefined;
    }
  }

  private definitionOf({ name, inForce }: Meaning): Definition | undefined {
    return this.override?.name === name ? this.override : inForce;
  }
}

function isPastedFromOwn(token: Token): boolean {
  return token.pasted && token.kind === 'name' && token.offset !== undefined && !isUnique(token);
}
