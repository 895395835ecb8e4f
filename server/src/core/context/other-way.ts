import type { File } from '../files/nodes';
import { shortestPath } from '../graph/walk';
import type { Include } from '../map/records';
import { asWritten } from '../scan/condition';
import type { Candidate } from './candidates';
import type { IncludeContext } from './context';
import { downward, hopsAt } from './hops';

/** How a file gets a line's header without that line. */
export interface OtherWay {
  readonly first: Candidate;
  /** No `#if` that we cannot decide lies on it. */
  readonly isSure: boolean;
}

export function otherWayTo(context: IncludeContext, from: File, line: Include): OtherWay | undefined {
  const target = line.link.targets[0]?.file;
  const isOther = (each: Include): boolean =>
    (each.written ?? each) !== (line.written ?? line) && each.state !== 'inactive';
  const isTaken = ({ state, condition }: Include): boolean =>
    (context.units.length > 0 && state === 'active') || asWritten(condition) === undefined;
  for (const isSure of target ? [true, false] : []) {
    const follows = (each: Include): boolean => isOther(each) && (!isSure || isTaken(each));
    const steps = downward((file) => hopsAt(context, file, 'includes', { forced: true, follows }));
    const [first] = shortestPath(from, target!, steps);
    if (first) return { first, isSure };
  }
  return undefined;
}

/** "already included through x.h". */
export function describeOtherWay(
  line: Include,
  { first: { include, file }, isSure }: OtherWay,
  quote: (name: string) => string = String,
): string {
  const isEarlier = include.keyword === 'forced' || include.file !== line.file || include.line < line.line;
  const lead = !isSure ? 'may also be included' : isEarlier ? 'already included' : 'also included';
  if (file !== line.link.targets[0]!.file) return `${lead} through ${quote(file.name)}`;
  if (include.keyword === 'forced') return `${lead} by ${quote('-include')}`;
  return `${lead} on line ${include.line + 1}${include.file === line.file ? '' : ` of ${quote(include.file.name)}`}`;
}
