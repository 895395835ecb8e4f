import { getOrCreate, NONE } from '../collections';
import { byPath, type File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import { type Macro, parseMacro } from '../preprocess/macro-table';
import { LimitError } from '../preprocess/tokens';
import { readDirectives } from '../scan/directives';
import { macroName } from '../scan/keywords';
import { hashOfMacro } from '../scan/macro-digest';
import type { Task } from '../task';
import { buildFlags } from '../texts/build-flags';

export interface Definition {
  readonly name: string;
  readonly file: File;
  readonly text: string;
  readonly macro: Macro;
}

/** How many macros deep a header name is followed. */
const MOST_ROUNDS = 8;

/** Every definition, in any file or branch, of some macros and of the macros that those use. */
export function* definitionsOf(map: IncludeMap, names: Iterable<string>): Task<Map<string, Definition[]>> {
  const found = new Map<string, Definition[]>();
  const files = map.records.members().map(({ file }) => file);
  const flags = yield* buildFlags(map);
  let wanted = new Set(names);
  for (let round = 0; round < MOST_ROUNDS && wanted.size > 0; round++) {
    const hashes = new Set([...wanted].map(hashOfMacro));
    const used = new Set<string>();
    const take = (file: File, operands: readonly string[]): void => {
      for (const text of operands) {
        const name = macroName(text);
        const macro = wanted.has(name) ? parsedIfNameLike(text) : undefined;
        if (!macro) continue;
        found.get(name)!.push({ name, file, text, macro });
        for (const word of macrosUsedBy(macro)) used.add(word);
      }
    };
    for (const name of wanted) getOrCreate(found, name, () => []);
    for (const [file, { definitions }] of flags) take(file, definitions);
    const definers: File[] = [];
    for (const [index, file] of files.entries()) {
      if (map.macrosOf(file)?.defined.some((hash) => hashes.has(hash))) definers.push(file);
      // Only the first round may have to read the files.
      if (round === 0 || index % 1000 === 0) yield;
    }
    for (const file of definers.sort(byPath)) {
      take(file, map.texts.digest(file, nameLikeDefinitions) ?? NONE);
      yield;
    }
    wanted = new Set([...used].filter((name) => !found.has(name)));
  }
  return found;
}

/** The words of a body that are meant as macros. `<sys/a.h>` and `dir/name.h` are paths, whatever else is so named. */
export function macrosUsedBy({ parameters, body }: Macro): string[] {
  if (!parameters && body[0]?.text === '<' && body.every(({ text }) => !/^[A-Z_]{2}/.test(text))) return [];
  const isMeant = (text: string, index: number): boolean =>
    /^[A-Z_]./.test(text) || body[index + 1]?.text === '(' || (body.length === 1 && /_h$|header/i.test(text));
  return body.flatMap(({ kind, text }, index) =>
    kind === 'name' && !parameters?.includes(text) && isMeant(text, index) ? text : [],
  );
}

const STATEMENT_OR_NUMBER = /[;{]|^\w+\s+[(0]/;

function nameLikeDefinitions(source: Buffer): string[] {
  return readDirectives(source).directives.flatMap(({ keyword, operand }) =>
    keyword === 'define' && !STATEMENT_OR_NUMBER.test(operand) ? operand : [],
  );
}

function parsedIfNameLike(operand: string): Macro | undefined {
  try {
    const macro = parseMacro(operand);
    return macro.body.length > 0 ? macro : undefined;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
