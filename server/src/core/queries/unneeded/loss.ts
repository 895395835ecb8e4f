/** Whether the files that a source would no longer read are missed. */
import { getOrCreate } from '../../collections';
import { Action, type FileNames, Flag, keyIn, Role, roleOf } from '../../names/file-names';
import { idOfKey, Space, type Vocabulary } from '../../names/vocabulary';
import { Claims } from './claims';
import type { Traversal } from './traversal';
import type { Root } from './roots';
import type { Node } from './view';

/** Why a line stays. */
export type Harm =
  | { readonly kind: 'opaque' }
  | { readonly kind: 'acts'; readonly node: Node }
  | { readonly kind: 'clashes'; readonly node: Node }
  | { readonly kind: 'warns'; readonly node: Node }
  /** `node` needs the name, or needs it to be read before or after it. */
  | { readonly kind: 'needed' | 'order'; readonly node: Node; readonly name: string };

const isMention = (entry: number): boolean => roleOf(entry) <= Role.InMacro;

/** `after` is the traversal without the line. A file that it has and that is `lost` is lost in some configurations only. */
export function harmOfLosing(
  lost: ReadonlySet<Node>,
  after: Traversal,
  vocabulary: Vocabulary,
): Harm | undefined {
  const claims = new Claims(lost, vocabulary);
  if (claims.keys.length === 0) return undefined;
  const flagged = after.root.flagKeys.find((key) => claims.has(key));
  if (flagged !== undefined)
    return {
      kind: 'needed',
      node: after.root.view.nodeOf(after.root.file),
      name: vocabulary.textOf(idOfKey(flagged)),
    };
  const readers = after.nodes.filter((node) => node.names && !lost.has(node));
  return harmOfMentions(claims, lost, after, vocabulary) ?? harmOfMadeNames(claims, readers, vocabulary);
}

/** A header that declares a name as another does is that one's alternative. A source wants the prototypes of its functions. */
export function redeclares({ file, names }: Node, key: number, root: Root): boolean {
  const isDeclaration = (entry: number): boolean =>
    keyIn(entry) === key && roleOf(entry) === Role.Declared && !(entry & Flag.Body);
  return file !== root.file && names!.entries.some(isDeclaration);
}

/** The system's headers emit nothing, but some are there for a pragma, as `pshpack1.h` is. */
export function acts({ isSystem, names }: Node): boolean {
  const { isAlwaysKept, action, isBare } = names!;
  return isAlwaysKept || (isSystem ? isBare && action === Action.Steers : action !== Action.None);
}

function harmOfMentions(
  claims: Claims,
  lost: ReadonlySet<Node>,
  after: Traversal,
  vocabulary: Vocabulary,
): Harm | undefined {
  const gap = after.gap!;
  const mentions: { key: number; position: number }[] = [];
  /** By key: the places of its remaining declarations. */
  const declared = new Map<number, number[]>();
  after.segments.forEach(({ node, start, end }, position) => {
    if (lost.has(node)) return;
    const { entries } = node.names!;
    for (let index = start; (index = claims.seek(entries, index, end)) < end; index++) {
      const key = keyIn(entries[index]!);
      const role = roleOf(entries[index]!);
      if (role <= Role.InMacro) {
        // What was read before the line could have no use of its macros. It may point to its types.
        const isEarly = role !== Role.InMacro && position < gap.position && gap.isSure(node);
        if (!isEarly || claims.roleOf(key) === Role.Declared) mentions.push({ key, position });
      } else if (role !== Role.Possible && !(role === Role.Forward && entries[index]! & Flag.Conditional))
        getOrCreate(declared, key, () => []).push(position);
    }
  });
  for (const { key, position } of mentions) {
    const { node } = after.segments[position]!;
    const [owner, role] = [claims.ownerOf(key), claims.roleOf(key)];
    const name = vocabulary.textOf(idOfKey(key));
    const isInTime = (at: number): boolean =>
      at <= position && (after.segments[at]!.isSure || after.segments[at]!.node === node);
    // The system's headers get along without each other, whatever names they share.
    const isInternal =
      node.isSystem &&
      owner.isSystem &&
      (name.startsWith('_') || declared.has(key) || role >= Role.Forward || after.mayRead(owner));
    // Any declaration of a tag does for one that only names it. A possible one was most likely a mention.
    const isReplaced =
      role >= Role.Forward &&
      (key % Space.Count === Space.Tag ? declared.get(key)?.some(isInTime) : declared.has(key));
    if (!isInternal && !isReplaced && !(role === Role.Declared && redeclares(node, key, after.root)))
      return { kind: 'needed', node, name };
  }
  return undefined;
}

/** Names that are never written: those that a remaining macro pastes, and those that a lost macro call makes. */
function harmOfMadeNames(claims: Claims, readers: readonly Node[], vocabulary: Vocabulary): Harm | undefined {
  const own = readers.filter(({ isSystem }) => !isSystem);
  const literals = new Set(own.flatMap(({ names }) => names!.pasted));
  const pastesArguments = readers.some(({ names }) => names!.pastesArguments);
  const flags = new Uint8Array(vocabulary.size);
  const [MENTIONED, DECLARED] = [1, 2];
  const mark = ({ entries }: FileNames, mentions: number): void => {
    for (let index = 0; index < entries.length; index++)
      flags[idOfKey(keyIn(entries[index]!))]! |= isMention(entries[index]!) ? mentions : DECLARED;
  };
  for (const { names, isSystem } of readers) mark(names!, isSystem ? 0 : MENTIONED);
  const flagsOf = (text: string): number => flags[vocabulary.find(text)] ?? 0;
  const isWritten = (text: string): boolean => /^\d/.test(text) || (flagsOf(text) & MENTIONED) !== 0;

  for (const key of claims.keys) {
    if (key % Space.Count !== Space.Ordinary) continue;
    const [node, role] = [claims.ownerOf(key), claims.roleOf(key)];
    const name = vocabulary.textOf(idOfKey(key));
    // `DECLARE(cos)` may also make `cosf` and `cosl`.
    const made =
      role === Role.Possible &&
      ['f', 'l', 'f16', 'f32', 'f64', 'f128', 'f32x', 'f64x', '_r', 'f_r', 'l_r'].find(
        (end) => flagsOf(name + end) === MENTIONED,
      );
    if (made) return { kind: 'needed', node: own.at(-1) ?? node, name: name + made };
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
      if (isPasted) return { kind: 'needed', node: own.at(-1) ?? node, name };
    }
  }
  return undefined;
}
