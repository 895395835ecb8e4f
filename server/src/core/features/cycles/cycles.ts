import type { Candidate } from '../../context/candidates';
import type { IncludeContext } from '../../context/context';
import { includeCycles } from '../../context/cycles';
import { byPath, type File } from '../../files/nodes';
import { slowQuery } from '../../map/memos';
import type { Task } from '../../task';

export interface Cycle {
  /** Each of these files leads to all the others. Sorted. */
  readonly files: readonly File[];
  /** A short closed chain among them. */
  readonly chain: readonly Candidate[];
}

/** How many of a component's files are tried as the start of its chain. */
const CHAIN_TRIES = 16;

export const cycles = slowQuery(['links'], function* (context: IncludeContext): Task<Cycle[]> {
  const { map } = context;
  const all = yield* includeCycles(context);
  const found: Cycle[] = [];
  for (const component of new Set(all.components.values())) {
    const files = component.filter((file) => map.isWorkspaceFile(file)).sort(byPath);
    const chains = files
      .slice(0, CHAIN_TRIES)
      .flatMap((file) => map.includesOf(file).flatMap((include) => all.hopOf(include) ?? []))
      .map((hop) => all.chainThrough(hop));
    if (chains.length > 0) found.push({ files, chain: chains.sort((a, b) => a.length - b.length)[0]! });
    yield;
  }
  return found.sort((a, b) => byPath(a.files[0]!, b.files[0]!));
});
