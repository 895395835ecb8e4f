/** Which headers the standards of C and POSIX promise a name in. A machine's `bits/` has it only by the way. */
import { getOrCreate, NONE } from '../collections';
import { ALSO_IN, HOMES } from './standard-headers';

let headersByName: Map<string, string[]> | undefined;

/** Its own header comes first. */
export function rightfulHeadersOf(name: string, isTag: boolean): readonly string[] {
  return (headersByName ??= readTables()).get(isTag ? `struct:${name}` : name) ?? NONE;
}

function readTables(): Map<string, string[]> {
  const table = new Map<string, string[]>();
  const namesIn = (text: string): string[] =>
    text
      .trim()
      .split(/\s+/)
      .flatMap((word) => (word.endsWith('.h') ? namesIn(HOMES[word]!) : spelledOut(word)));
  for (const [header, text] of [...Object.entries(HOMES), ...Object.entries(ALSO_IN)])
    for (const name of namesIn(text)) getOrCreate(table, name, () => []).push(header);
  return table;
}

/** `{,u}int{8,16}_t` stands for four names, as in a shell. */
function spelledOut(pattern: string): string[] {
  const [, before, choices, after] = /^(.*?)\{(.*?)\}(.*)$/.exec(pattern) ?? [];
  return choices === undefined
    ? [pattern]
    : choices.split(',').flatMap((choice) => spelledOut(before + choice + after));
}
