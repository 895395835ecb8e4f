/** What one file declares and mentions, in every `#if` branch. */

/** Those up to `InMacro` are mentions, and the rest declarations. */
export const enum Role {
  Used,
  /** A tag before `*`, which needs no definition. */
  Pointed,
  /** In a condition. */
  Tested,
  /** In the body of the macro whose entry comes before. */
  InMacro,
  Macro,
  Declared,
  Forward,
  /** It may be what a declaration or a macro call at file scope declares, or else a type or an attribute in it. */
  Possible,
}

/** An entry is one integer: a key, these flags, and a role. */
export const enum Flag {
  None = 0,
  Conditional = 8,
  /** With the role `Macro`. */
  Undefines = 16,
  /** A macro that has parameters. */
  Parameters = 32,
  /** A mention that cannot call such a macro, as in `int min;`. */
  Uncalled = Parameters,
  /** A function that is defined. */
  Body = Parameters,
}

export const entryOf = (key: number, role: Role, flags: Flag): number => (key << 6) | flags | role;
export const roleOf = (entry: number): Role => entry & 7;
export const keyIn = (entry: number): number => entry >>> 6;

/** Whether a mention can stand for a declaration of the same name. */
export const mayMean = (mention: number, declaration: number): boolean =>
  !(mention & Flag.Uncalled && roleOf(declaration) === Role.Macro && declaration & Flag.Parameters);

/** What a file does just by being read. */
export const enum Action {
  None,
  /** An `#undef`, an assertion, a macro call, a static function, or an `#error` that is all the file is for: it matters that it is read, but hardly when. */
  Checks,
  /** It emits code or data. */
  Emits,
  /** It bears on the text after it: it holds a pragma, or is no list of declarations. */
  Steers,
}

/** An include directive, which ends a segment of the file. */
export interface Stop {
  /** From 0. */
  readonly line: number;
  /** The index in the entries of what follows it. */
  readonly end: number;
  /** It stands inside braces or a declaration. */
  readonly isNested: boolean;
  /** It stands in a branch that C never takes. */
  readonly isSkipped: boolean;
  readonly mark: 'keep' | 'export' | undefined;
}

/** Of entries. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A macro, by its key, that pastes literal text to an argument. */
export interface Paster {
  readonly macro: number;
  readonly prefix: string;
  readonly suffix: string;
}

export interface FileNames {
  /** In the order of the text. A segment has each once, but for tests and macros. */
  readonly entries: Int32Array;
  /** The keys that are mentioned in branches that C never takes. */
  readonly skipped: readonly number[];
  readonly stops: readonly Stop[];
  /** The conditionals that hold nothing but definitions of macros. */
  readonly switches: readonly Range[];
  readonly action: Action;
  /** What that is, going on from the file's name: "has a #pragma". */
  readonly effect: string | undefined;
  /** Reading it again does nothing. */
  readonly isOnce: boolean;
  /** The key of its guard, and those of the macros that it defines as nothing, which may be other files' guards. */
  readonly guard: number | undefined;
  readonly blanks: readonly number[];
  /** It declares nothing but its guard. */
  readonly isBare: boolean;
  /** From `IWYU pragma: always_keep` and `private`. */
  readonly isAlwaysKept: boolean;
  readonly isPrivate: boolean;
  /** The literal parts that its macros paste with `##`, and whether one pastes two arguments. */
  readonly pasted: readonly string[];
  readonly pastesArguments: boolean;
  readonly pasters: readonly Paster[];
  /** The keys of its macros that hold a packing pragma, and of those that make a declaration emit something. */
  readonly packingMacros: readonly number[];
  readonly emittingMacros: readonly number[];
}
