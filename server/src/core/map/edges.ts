import type { File } from '../files/nodes';
import { hasTarget, type Link } from '../resolve/link';
import type { Include } from './records';
import { ReverseIndex } from './reverse-index';

/** The way back from a file to the includes that lead to it. Dead includes are left out. */
export class Edges {
  readonly includers = new ReverseIndex();
  readonly forcers = new ReverseIndex();
  onIncludersChanged: (file: File) => void = () => undefined;

  /** The one place where an include's link is set. */
  setLink(include: Include, link: Link): void {
    const old = include.link;
    include.link = link;
    if (old === link || include.state === 'dead') return;
    const index = include.keyword === 'forced' ? this.forcers : this.includers;
    for (const { file } of old.targets) {
      if (hasTarget(link, file)) continue;
      index.remove(file, include);
      this.onIncludersChanged(file);
    }
    for (const { file } of link.targets) {
      if (hasTarget(old, file)) continue;
      index.add(file, include);
      this.onIncludersChanged(file);
    }
  }
}
