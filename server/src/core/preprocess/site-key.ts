/**
 * Names the include directives of one file so that the preprocessor and the map mean the same one. A key is
 * the spelling and how often it came before, and so outlives edits that move lines or add other includes.
 */
export function siteKeys(): (spelling: string) => string {
  const seen = new Map<string, number>();
  return (spelling) => {
    const count = seen.get(spelling) ?? 0;
    seen.set(spelling, count + 1);
    return count === 0 ? spelling : `${spelling}\n${count}`;
  };
}

const FORCED = '\nforced ';

export function forcedKey(name: string): string {
  return FORCED + name;
}

/** The name that a key from `forcedKey` was made of. */
export function forcedName(key: string): string | undefined {
  return key.startsWith(FORCED) ? key.slice(FORCED.length) : undefined;
}
