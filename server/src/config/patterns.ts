import { runInNewContext } from 'node:vm';
import { ConfigurationError } from './reading';

const MATCHING_MILLISECONDS = 1000;

/** Filters by the user's regular expressions. One can take for ever, so there is a time limit. */
export function filterInTime<Item>(
  items: readonly Item[],
  fits: (item: Item) => boolean,
  patterns: string,
): Item[] {
  try {
    const choose = (): Item[] => items.filter(fits);
    return runInNewContext('choose()', { choose }, { timeout: MATCHING_MILLISECONDS }) as Item[];
  } catch {
    throw new ConfigurationError(`${patterns} takes too long to match`);
  }
}
