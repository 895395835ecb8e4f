import type { File } from '../../files/nodes';
import type { Node } from './source-files';

/** What taking out a line may do. */
export type Harm =
  | { readonly kind: 'opaque' }
  /** It does more than declare: by itself, through a macro, or in a way that its place bears on. */
  | { readonly kind: 'acts' | 'actsByMacro' | 'misplaced'; readonly node: Node }
  | { readonly kind: 'clashes'; readonly node: Node }
  | { readonly kind: 'warns'; readonly node: Node }
  /** Another build may read `copy` in its place. */
  | { readonly kind: 'varies'; readonly node: Node; readonly copy: File }
  /** `node` needs the name, or needs it to be read before or after it. */
  | { readonly kind: 'needed' | 'order'; readonly node: Node; readonly name: string };

/** It goes on from "Kept:". */
export function describeHarm(harm: Harm): string {
  if (harm.kind === 'opaque') return 'a header that could matter was not found, or could not be read';
  const who = harm.node.file.name;
  switch (harm.kind) {
    case 'acts':
      return `${who} ${harm.node.names?.isAlwaysKept ? 'is marked IWYU pragma: always_keep' : harm.node.names?.effect}`;
    case 'actsByMacro':
      return `${who} uses a macro that holds a pragma or emits code`;
    case 'misplaced':
      return `${who} would be read in another order, and ${harm.node.names?.effect ?? 'defines a function'}`;
    case 'clashes':
      return `${who} and another file define the same guard, so their order matters`;
    case 'warns':
      return `${who} would no longer be read as a system header, and might give warnings`;
    case 'varies':
      return `another build may read ${harm.copy.folder.name}/${harm.copy.name} in the place of this build's ${who}`;
    case 'needed':
      return `${who} may need ${harm.name} from it`;
    case 'order':
      return `${who} would be read on the wrong side of a definition of ${harm.name}`;
  }
}
