/** The map as a graph that `graph/` can walk: its nodes are files, and its edges candidates. */
import { compareText } from '../collections';
import { byPath, type File } from '../files/nodes';
import { type Digraph, edgesInto, type Next } from '../graph/walk';
import { query } from '../map/memos';
import type { Include } from '../map/records';
import { type Candidate, candidateLines, candidates, type Extent, Reason } from './candidates';
import type { IncludeContext } from './context';

export type Direction = 'includers' | 'includes';

/** Which edges a walk takes, besides being in the context's scope. */
export interface Along extends Extent {
  /** Also the `-include` flags. */
  readonly forced?: boolean;
  readonly follows?: (include: Include) => boolean;
}

/** A file's edges in one direction. By default they go only to targets. */
export function hopsAt(
  context: IncludeContext,
  file: File,
  direction: Direction,
  along: Along = {},
): Candidate[] {
  const { upTo = Reason.Target, computed, forced = false, follows } = along;
  const extent = { upTo, computed };
  const isWanted = (line: Include): boolean =>
    (forced || line.keyword !== 'forced') && (follows?.(line) ?? true);
  if (direction === 'includers')
    return candidateLines(file, context, extent).filter(
      ({ include }) => context.counts(include) && isWanted(include),
    );
  const hops: Candidate[] = [];
  for (const line of context.linesOf(file))
    if (isWanted(line)) for (const hop of candidates(line, context, extent)) hops.push(hop);
  return hops;
}

/** The files at the other ends of those. */
export function nextFiles(context: IncludeContext, direction: Direction, along?: Along): Next<File> {
  return (file) =>
    hopsAt(context, file, direction, along).map((hop) => (direction === 'includes' ? hop : hop.include).file);
}

/** From the includer to the included. */
export function downward<Hop extends Candidate>(from: (file: File) => readonly Hop[]): Digraph<File, Hop> {
  return { from, startOf: ({ include }) => include.file, endOf: ({ file }) => file };
}

/** The part of the map that one source reaches: for each of its files, the lines that lead there. */
export const includersFrom = query(
  ['links'],
  (context: IncludeContext): ReadonlyMap<File, readonly Candidate[]> =>
    edgesInto(
      context.source!,
      downward((file) => hopsAt(context, file, 'includes', { forced: true })),
    ),
);

export function byPlace(first: Include, second: Include): number {
  return (
    byPath(first.file, second.file) ||
    first.line - second.line ||
    compareText(first.name.text, second.name.text)
  );
}
