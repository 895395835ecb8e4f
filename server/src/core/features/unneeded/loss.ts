/** Whether the files that a source would no longer read are missed. */
import { getOrCreate, NONE } from '../../collections';
import { Action, Flag, keyIn, Role, roleOf } from '../../names/file-names';
import { idOfKey, Space, type Vocabulary } from '../../names/vocabulary';
import { Claims } from './claims';
import type { Harm } from './harm';
import type { Origin } from './origins';
import { harmOfMadeNames } from './pasting';
import type { Node } from './source-files';
import type { Traversal } from './traversal';

/** `after` is the traversal without the line. A file that it has and that is `lost` is lost in some configurations only. */
export function harmOfLosing(
  lost: ReadonlySet<Node>,
  after: Traversal,
  flagKeys: readonly number[],
  vocabulary: Vocabulary,
): Harm | undefined {
  const claims = new Claims(lost, vocabulary);
  if (claims.keys.length === 0) return undefined;
  const flagged = flagKeys.find((key) => claims.has(key));
  if (flagged !== undefined)
    return {
      kind: 'needed',
      node: after.origin.sourceFiles.nodeOf(after.origin.file),
      name: vocabulary.textOf(idOfKey(flagged)),
    };
  const readers = after.nodes.filter((node) => node.names && !lost.has(node));
  return (
    harmOfMentions(claims, lost, after, vocabulary) ?? harmOfMadeNames(claims, lost, readers, vocabulary)
  );
}

/** A header that declares a name as another does is that one's alternative. A source wants the prototypes of its functions. */
export function redeclares({ file, names }: Node, key: number, origin: Origin): boolean {
  const isDeclaration = (entry: number): boolean =>
    keyIn(entry) === key && roleOf(entry) === Role.Declared && !(entry & Flag.Body);
  return file !== origin.file && names!.entries.some(isDeclaration);
}

/** The system's headers emit nothing, but some are there for a pragma, as `pshpack1.h` is. */
export function acts({ isSystem, names }: Node): boolean {
  const { isAlwaysKept, action, isBare } = names!;
  return isAlwaysKept || (isSystem ? isBare && action === Action.Steers : action !== Action.None);
}

/** A file that acts through a macro. With one like `PACK_BEGIN`, it also matters where the file is read. */
export function actingByMacro(
  brought: ReadonlySet<Node>,
  lost: ReadonlySet<Node>,
  { nodes }: Traversal,
): Node | undefined {
  const userAmong = (
    files: ReadonlySet<Node>,
    kind: 'packingMacros' | 'emittingMacros',
  ): Node | undefined => {
    const macros = new Set(files.size === 0 ? NONE : nodes.flatMap(({ names }) => names?.[kind] ?? NONE));
    const isUse = (entry: number): boolean => roleOf(entry) === Role.Used && macros.has(keyIn(entry));
    return macros.size === 0
      ? undefined
      : [...files].find(({ isSystem, names }) => !isSystem && names?.entries.some(isUse));
  };
  return userAmong(brought, 'packingMacros') ?? userAmong(lost, 'emittingMacros');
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
    // Any declaration of a tag does for one that only names it. A possible one was most likely a mention,
    // unless the source itself declares the name, as it does a function that it has a prototype for.
    const isForeign = (at: number): boolean => after.segments[at]!.node.file !== after.origin.file;
    const isReplaced =
      role >= Role.Forward && declared.get(key)?.some(key % Space.Count === Space.Tag ? isInTime : isForeign);
    if (!isInternal && !isReplaced && !(role === Role.Declared && redeclares(node, key, after.origin)))
      return { kind: 'needed', node, name };
  }
  return undefined;
}
