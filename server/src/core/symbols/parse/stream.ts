import type { Token } from '../../preprocess/tokens';
import type { Passage } from '../text/outline';

/** Where a token comes from: a passage, and for a macro's tokens, the call. */
export interface Origin {
  readonly passage: Passage;
  readonly offset: number;
  readonly isTaken: boolean;
}

/** A token with its origin. */
export interface Spot {
  readonly token: Token;
  readonly origin: Origin;
}

/** One way through a text, with its macros expanded. What other builds would read instead is set aside. */
export interface Stream {
  readonly tokens: Token[];
  readonly origins: Origin[];
  readonly asides: Aside[];
}

/** What stands before the token at an index. */
export type Aside = { readonly at: number } &
  /** Another branch, or the same declaration with another definition of its first macro. */
  (
    | { readonly kind: 'code'; readonly stream: Stream }
    /** Words that are not to be parsed, such as the arguments that a macro drops. */
    | { readonly kind: 'words'; readonly stream: Stream }
    | { readonly kind: 'include'; readonly stop: number }
  );

export function emptyStream(): Stream {
  return { tokens: [], origins: [], asides: [] };
}
