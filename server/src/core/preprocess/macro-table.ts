import { getOrCreate, grown } from '../collections';
import { Interner } from '../scan/interner';
import { macroName } from '../scan/keywords';
import { joinedText } from '../scan/lexer';
import { type Token, tokenize } from './tokens';
import { exposureOf, Unseen } from './unseen-macros';

export interface Macro {
  /** Undefined for an object-like macro. */
  readonly parameters: readonly string[] | undefined;
  /** The last parameter takes the remaining arguments. */
  readonly variadic: boolean;
  readonly body: readonly Token[];
  /** For each token of the body, the index of the parameter that it is, or -1. */
  readonly slots: readonly number[];
  /** The body has no `#`, `##` or `__VA_OPT__`. */
  readonly isPlain: boolean;
}

/** The values of a name other than the number of a definition. A negative value is the same, in doubt. */
export const enum Value {
  NeverDefined = 0,
  Undefined = 1,
  /** `__has_include`, `__LINE__` and the like: defined, but by no text. */
  BuiltIn = 2,
}

/**
 * The macros in force. Names and definitions are numbered once for all units, so that `#define` is one store
 * into an array and the state of a name is one integer to compare.
 */
export class MacroTable {
  /** By name id. */
  values: Int32Array = new Int32Array(1024);
  unseen = Unseen.None;
  private readonly ids = new Map<string, number>();
  /** By twice the id, plus one for a name that is defined. */
  private readonly exposures = new Map<number, Unseen>();
  private readonly names = new Interner();
  /** A definition stays in the text that has it until it is first expanded. Most never are. */
  private readonly definitions: (Buffer | Macro | undefined)[] = [undefined, undefined, undefined];
  /** For each definition, where it starts and ends in that text. */
  private spans: Int32Array = new Int32Array(1024);

  get definitionCount(): number {
    return this.definitions.length;
  }

  idOf(name: string): number {
    return getOrCreate(this.ids, name, () => {
      const bytes = Buffer.from(name);
      return this.idAt(bytes, 0, bytes.length);
    });
  }

  idAt(text: Buffer, start: number, end: number): number {
    const id = this.names.numberOf(text, start, end);
    if (id === this.values.length) this.values = grown(this.values, id + 1);
    return id;
  }

  /** Numbers the operand of a `#define`. The text must not change afterwards. */
  addDefinition(text: Buffer, start = 0, end = text.length): number {
    const number = this.definitions.push(text) - 1;
    if (2 * number >= this.spans.length) this.spans = grown(this.spans, 2 * number + 2);
    this.spans[2 * number] = start;
    this.spans[2 * number + 1] = end;
    return number;
  }

  macroOf(value: number): Macro | undefined {
    const number = Math.abs(value);
    const definition = this.definitions[number];
    if (!Buffer.isBuffer(definition)) return definition;
    const operand = joinedText(definition, this.spans[2 * number]!, this.spans[2 * number + 1]!);
    return (this.definitions[number] = parseMacro(operand));
  }

  isDoubtful(id: number): boolean {
    const value = this.values[id]!;
    if (value < 0 || this.unseen === Unseen.None) return value < 0;
    const isKnown = value !== Value.NeverDefined;
    if (isKnown && !(this.unseen & Unseen.Target)) return false;
    const exposure = getOrCreate(this.exposures, 2 * id + Number(isKnown), () =>
      exposureOf(this.names.textOf(id), isKnown),
    );
    return (exposure & this.unseen) !== 0;
  }

  /** Keeps the value as the best guess, but no longer relies on it. */
  castDoubt(id: number): void {
    this.values[id] = -(Math.abs(this.values[id]!) || Value.Undefined);
  }

  reset(): void {
    this.values.fill(Value.NeverDefined, 0, this.names.count);
    this.unseen = Unseen.None;
  }
}

export function isDefined(value: number): boolean {
  return value > Value.Undefined || value < -Value.Undefined;
}

export function parseMacro(operand: string): Macro {
  const rest = operand.slice(macroName(operand).length);
  if (!rest.startsWith('(')) return createMacro(undefined, false, tokenize(rest));
  const close = rest.indexOf(')');
  const list = rest.slice(1, close < 0 ? undefined : close).trim();
  const variadic = list.endsWith('...');
  const parameters =
    list === '' ? [] : list.split(',').map((name) => name.replace('...', '').trim() || '__VA_ARGS__');
  return createMacro(parameters, variadic, close < 0 ? [] : tokenize(rest.slice(close + 1)));
}

export function createMacro(
  parameters: Macro['parameters'],
  variadic: boolean,
  body: readonly Token[],
): Macro {
  const slots = body.map(({ kind, text }) => (kind === 'name' && parameters ? parameters.indexOf(text) : -1));
  const isPlain = !body.some(({ text }) => text === '#' || text === '##' || text === '__VA_OPT__');
  return { parameters, variadic, body, slots, isPlain };
}
