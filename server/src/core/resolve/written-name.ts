import { NONE } from '../collections';
import type { File, Folder } from '../files/nodes';
import type { Match } from './files-by-name';
import { HeaderName } from './header-name';
import { type Link, linkTo, MISSING } from './link';
import { supplierOf } from './system-headers';
import type { Variants } from './variants';

/** The workspace files that a name could mean. */
export interface Matches {
  readonly exact: readonly Match[];
  /** Of the exact matches or, with none, of those in another letter case. Made when needed. */
  files: readonly File[] | undefined;
  /** The files with the name's last step. Made when needed. */
  inAnyFolder: readonly File[] | undefined;
  /** The link of a name with one match, shared by all folders. */
  readonly only: Link | undefined;
  /** The last shortlist, which holds for all the folders under `scope`. */
  recent: { readonly scope: Folder; readonly shortlist: Shortlist | undefined } | undefined;
}

/** The matches that are left for a folder, before its own includes have a say. Many folders share one. */
export interface Shortlist {
  /** The further ones in `include` folders, if the nearest all lie in other parts' own folders. */
  readonly published: readonly Match[];
  /** Those that share the longest path with the folder, and the depth of that path. */
  readonly nearest: readonly Match[];
  readonly depth: number;
  /** Nearness set none of them aside. */
  readonly isWhole: boolean;
  /** The answer that holds for all those folders unless their includes or flags speak. Made when needed. */
  unaided: Link | undefined;
}

export function summarize(exact: readonly Match[]): Matches {
  return {
    exact,
    files: undefined,
    inAnyFolder: undefined,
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

  /** It says nothing of the project's own folders, even when a file of that name happens to be there. */
  get isPlatformName(): boolean {
    return this.supplier === 'standard' || this.supplier === 'library';
  }
}
