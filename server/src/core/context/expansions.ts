import { getOrCreate, groupBy, NONE } from '../collections';
import type { File } from '../files/nodes';
import { reach } from '../graph/walk';
import { Expander } from '../preprocess/expander';
import { headerNameOf } from '../preprocess/expression';
import { createMacro } from '../preprocess/macro-table';
import { DirectiveError, LimitError, type Token } from '../preprocess/tokens';
import type { Task } from '../task';
import { type Definition, macrosUsedBy } from './macro-definitions';

export interface Expansion {
  readonly spelling: string;
  /** The words in it that are meant as macros, and that nothing defines. */
  readonly blanks: readonly string[];
  /** For each way to it, the files whose definitions put it together; none where one of them spells it out. */
  readonly ways: (readonly File[])[];
}

/** How many ways of choosing the other macros are tried with each definition. */
const MOST_COMBINATIONS = 64;

/**
 * The header names that the text of a computed include can expand to. All combinations of definitions would
 * be millions, and most of them nonsense: so each is tried with the others of its own file, where it has them.
 */
export function* expansionsOf(
  tokens: readonly Token[],
  definitions: ReadonlyMap<string, readonly Definition[]>,
  includers: ReadonlySet<File>,
): Task<Expansion[]> {
  const macros = reach(macrosOfLine(tokens), (name) =>
    (definitions.get(name) ?? NONE).flatMap(({ macro }) => macrosUsedBy(macro)),
  );
  const choices = new Map<string, { byFile: Map<File, Definition[]>; otherwise: Definition[] }>();
  const choicesFor = (name: string, lead: Definition): readonly Definition[] => {
    if (name === lead.name) return [lead];
    const { byFile, otherwise } = getOrCreate(choices, name, () => {
      const all = macros.has(name) ? (definitions.get(name) ?? NONE) : NONE;
      const own = all.filter(({ file }) => includers.has(file));
      const unlike = new Map((own.length > 0 ? own : all).map((definition) => [definition.text, definition]));
      return { byFile: groupBy(all, ({ file }) => file), otherwise: [...unlike.values()] };
    });
    return byFile.get(lead.file) ?? otherwise;
  };

  const undefinedMacros = [...macros].filter(
    (name) => /^[A-Z][A-Z\d_]+$/.test(name) && !definitions.get(name)?.length,
  );
  const expansions = new Map<string, Expansion>();
  for (const lead of [...macros].flatMap((name) => definitions.get(name) ?? NONE)) {
    const pending = [new Map<string, Definition>()];
    for (let tried = 0; tried < MOST_COMBINATIONS && tried < pending.length; tried++) {
      const chosen = pending[tried]!;
      const spelling = expand(tokens, (name) => {
        const [first, ...others] = chosen.has(name) ? [chosen.get(name)!] : choicesFor(name, lead);
        for (const other of others.slice(0, Math.max(0, MOST_COMBINATIONS - pending.length)))
          pending.push(new Map(chosen).set(name, other));
        if (first) chosen.set(name, first);
        return first;
      });
      if (spelling === undefined) continue;
      const used = [...chosen.values()];
      const suppliers = used.some(({ text }) => text.endsWith(spelling)) ? [] : used.map(({ file }) => file);
      getOrCreate(expansions, spelling, () => ({
        spelling,
        blanks: undefinedMacros.filter((name) => spelling.includes(name)),
        ways: [],
      })).ways.push(suppliers);
    }
    yield;
  }
  return [...expansions.values()];
}

/** A computed include starts with a macro, however that is spelled. */
export function macrosOfLine(tokens: readonly Token[]): string[] {
  const first = tokens[0]?.kind === 'name' ? [tokens[0].text] : [];
  return [...first, ...macrosUsedBy(createMacro(undefined, false, tokens))];
}

function expand(
  tokens: readonly Token[],
  choose: (name: string) => Definition | undefined,
): string | undefined {
  try {
    return headerNameOf(Expander.of(tokens, { macroNamed: (name) => choose(name)?.macro }).rest());
  } catch (error) {
    if (error instanceof DirectiveError || error instanceof LimitError) return undefined;
    throw error;
  }
}
