/** Whether a line may matter in a build that has its own copy of one of the headers. */
import { keyIn, Role, roleOf } from '../../names/file-names';
import type { Library } from '../../names/library';
import { Claims } from './claims';
import type { Harm } from './harm';
import type { Node } from './source-files';
import type { Traversal } from './traversal';

/** Only the own text of a copy is looked at. What it mentions as the build's header does is judged with that one. */
export function harmToOtherBoards(
  brought: ReadonlySet<Node>,
  { varying }: Traversal,
  library: Library,
): Harm | undefined {
  if (varying.size === 0) return undefined;
  const claims = new Claims(new Set([...brought].filter(({ names }) => names)), library.vocabulary);
  const claimedIn = (entries: Int32Array): number[] => {
    const keys: number[] = [];
    for (let index = 0; (index = claims.seek(entries, index, entries.length)) < entries.length; index++)
      if (roleOf(entries[index]!) <= Role.InMacro) keys.push(keyIn(entries[index]!));
    return keys;
  };
  for (const [node, copies] of varying) {
    if (brought.has(node) || !node.names) return { kind: 'varies', node, copy: copies[0]! };
    const known = new Set(claimedIn(node.names.entries));
    const copy = copies.find((file) => {
      const names = library.namesOf(file);
      return !names || claimedIn(names.entries).some((key) => !known.has(key));
    });
    if (copy) return { kind: 'varies', node, copy };
  }
  return undefined;
}
