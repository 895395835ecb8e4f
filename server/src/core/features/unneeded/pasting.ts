/** Names that are never written as they are declared or used, since a macro pastes them together. */
import { distinct, groupBy, NONE } from '../../collections';
import { type FileNames, keyIn, type Paster, Role, roleOf } from '../../names/file-names';
import { idOfKey, keyOf, Space, type Vocabulary } from '../../names/vocabulary';
import type { Claims } from './claims';
import type { Harm } from './harm';
import type { Node } from './source-files';

const MENTIONED = 1;
const DECLARED = 2;
/** `DECLARE(cos)` may also make `cosf` and `cosl`. */
const MATH_ENDINGS = ['f', 'l', 'f16', 'f32', 'f64', 'f128', 'f32x', 'f64x', '_r', 'f_r', 'l_r'];

/** The macros of some files that paste a literal to an argument. */
export class Pasters {
  private readonly byMacro: Map<number, Paster[]>;

  constructor(
    nodes: readonly Node[],
    private readonly vocabulary: Vocabulary,
  ) {
    const pasters = nodes.flatMap(({ isSystem, names }) => (isSystem ? NONE : (names?.pasters ?? NONE)));
    this.byMacro = groupBy(pasters, ({ macro }) => macro);
  }

  has(key: number): boolean {
    return this.byMacro.has(key);
  }

  /** The keys that the macro makes of the names of some entries, as far as any file has them. */
  madeOf(macro: number, entries: Int32Array): number[] {
    const { vocabulary } = this;
    const texts = Array.from(entries, (entry) => vocabulary.textOf(idOfKey(keyIn(entry))));
    return (this.byMacro.get(macro) ?? NONE)
      .flatMap(({ prefix, suffix }) => texts.map((text) => vocabulary.find(prefix + text + suffix)))
      .flatMap((id) => (id < 0 ? [] : keyOf(id)));
  }
}

/** Those that a remaining macro pastes, and those that a macro call in a lost file declares. */
export function harmOfMadeNames(
  claims: Claims,
  lost: ReadonlySet<Node>,
  readers: readonly Node[],
  vocabulary: Vocabulary,
): Harm | undefined {
  const own = readers.filter(({ isSystem }) => !isSystem);
  const literals = new Set(own.flatMap(({ names }) => names!.pasted));
  const pastesArguments = readers.some(({ names }) => names!.pastesArguments);
  const flags = new Uint8Array(vocabulary.size);
  for (const { names, isSystem } of readers) mark(flags, names!, isSystem ? 0 : MENTIONED);
  const flagsOf = (text: string): number => flags[vocabulary.find(text)] ?? 0;
  const isWritten = (text: string): boolean => /^\d/.test(text) || (flagsOf(text) & MENTIONED) !== 0;
  const needs = (name: string, owner: Node): Harm => ({ kind: 'needed', node: own.at(-1) ?? owner, name });

  for (const key of claims.keys) {
    if (key % Space.Count !== Space.Ordinary) continue;
    const [node, role] = [claims.ownerOf(key), claims.roleOf(key)];
    const name = vocabulary.textOf(idOfKey(key));
    const ending = role === Role.Possible && MATH_ENDINGS.find((end) => flagsOf(name + end) === MENTIONED);
    if (ending) return needs(name + ending, node);
    if (role === Role.Possible || (node.isSystem && name.startsWith('_'))) continue;
    for (let cut = 1; cut < name.length; cut++) {
      const left = name.slice(0, cut);
      const right = name.slice(cut);
      const hasTail = (): boolean =>
        [...right].some(
          (_, from) => from > 0 && literals.has(right.slice(from)) && isWritten(right.slice(0, from)),
        );
      const isPasted = literals.has(left)
        ? isWritten(right) || literals.has(right) || hasTail()
        : (literals.has(right) || (pastesArguments && isWritten(right))) && isWritten(left);
      if (isPasted) return needs(name, node);
    }
  }

  const pasters = new Pasters([...readers, ...lost], vocabulary);
  for (const node of lost) {
    const key = declaredByPasting(node, pasters).find((each) => flags[idOfKey(each)] === MENTIONED);
    if (key !== undefined) return needs(vocabulary.textOf(idOfKey(key)), node);
  }
  return undefined;
}

function mark(flags: Uint8Array, { entries }: FileNames, mentions: number): void {
  for (let index = 0; index < entries.length; index++)
    flags[idOfKey(keyIn(entries[index]!))]! |= roleOf(entries[index]!) <= Role.InMacro ? mentions : DECLARED;
}

/** A macro that a file uses may be given any of its names, as with an X-macro's list. */
function declaredByPasting({ names }: Node, pasters: Pasters): number[] {
  const used = names!.entries.filter((entry) => roleOf(entry) === Role.Used && pasters.has(keyIn(entry)));
  return distinct(used.map(keyIn)).flatMap((macro) => pasters.madeOf(macro, names!.entries));
}
