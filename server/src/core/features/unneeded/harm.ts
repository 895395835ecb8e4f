import type { File } from '../../files/nodes';
import type { Node } from './source-files';

/** What taking out a line may do. */
export type Harm =
  | { readonly kind: 'opaque' }
  | { readonly kind: 'acts'; readonly node: Node }
  | { readonly kind: 'clashes'; readonly node: Node }
  | { readonly kind: 'warns'; readonly node: Node }
  /** Another build may read `copy` in its place. */
  | { readonly kind: 'varies'; readonly node: Node; readonly copy: File }
  /** `node` needs the name, or needs it to be read before or after it. */
  | { readonly kind: 'needed' | 'order'; readonly node: Node; readonly name: string };

/** It goes on from "It stays, since". */
export function describeHarm(harm: Harm, origin: File): string {
  if (harm.kind === 'opaque') return 'a header that could matter cannot be read';
  const who = harm.node.file === origin ? 'the file' : harm.node.file.name;
  switch (harm.kind) {
    case 'acts':
      return `${who} does something just by being read`;
    case 'clashes':
      return `${who} and another file define the same guard, so their order matters`;
    case 'warns':
      return `${who} would no longer be read as a system header, and might give warnings`;
    case 'varies':
      return `another build may read ${harm.copy.folder.name}/${harm.copy.name} in the place of this build's ${who}`;
    case 'needed':
      return `${who} may need ${harm.name} from it`;
    case 'order':
      return `${who} would see ${harm.name} in another order`;
  }
}
