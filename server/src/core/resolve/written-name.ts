import { NONE } from '../collections';
import type { File, Folder } from '../files/nodes';
import { unwrapped } from './guess';
import { HeaderName } from './header-name';
import { type Link, linkTo, MISSING } from './link';
import type { Match } from './namesakes';
import type { Shortlist } from './shortlist';
import { supplierOf } from './system-headers';
import type { Variants } from './variants';

/** The workspace files that a name could mean. */
export interface Matches {
  readonly exact: readonly Match[];
  readonly unwrapped: readonly Match[];
  /** Of the exact matches or, with none, of those in another letter case. Made when needed. */
  files: readonly File[] | undefined;
  /** The link of a name with one match, shared by all folders. */
  readonly only: Link | undefined;
  /** The last shortlist, which holds for all the folders under `scope`. */
  recent: { readonly scope: Folder; readonly shortlist: Shortlist | undefined } | undefined;
}

export function summarize(exact: readonly Match[]): Matches {
  return {
    exact,
    unwrapped: exact.length > 1 ? unwrapped(exact) : exact,
    files: undefined,
    only: exact.length === 1 ? linkTo(exact[0]!, 'only-match') : undefined,
    recent: undefined,
  };
}

const NO_MATCHES = summarize(NONE);

/**
 * A header name that is written in the map, with what has been worked out about it. That is kept in fields
 * and not in tables keyed by name, whose lookups stood out in profiles of linking.
 */
export class WrittenName extends HeaderName {
  readonly supplier = supplierOf(this);
  /** They hold as long as the variants do: until a file comes or goes. */
  matches = NO_MATCHES;
  matchedWith: Variants | undefined = undefined;
  /** It holds for the linker's pass of that number. */
  link = MISSING;
  linkedIn = 0;
  /** The last gathering of evidence that counted it. */
  heardIn = 0;

  /** `number` is its place in the map's table of names, if it has one. */
  constructor(
    spelling: string,
    readonly number = -1,
  ) {
    super(spelling);
  }

  get isStandard(): boolean {
    return this.supplier === 'standard';
  }

  /** It says nothing of the project's own folders, even when a namesake happens to be there. */
  get isPlatformName(): boolean {
    return this.supplier === 'standard' || this.supplier === 'library';
  }
}
