import type { File } from '../files/nodes';
import type { Link } from '../resolve/link';
import type { Include } from './records';
import { ReverseIndex } from './reverse-index';

const hasTarget = (link: Link, file: File): boolean => link.targets.some((target) => target.file === file);

/** The way back from a file to the includes that lead to it. Dead includes are left out. */
export class Edges {
  readonly includers = new ReverseIndex(({ link }, file) => hasTarget(link, file));
  readonly forcers = new ReverseIndex(({ link }, file) => hasTarget(link, file));
  readonly possibleIncluders = new ReverseIndex(({ link }, file) => link.candidates.includes(file));
  onIncludersChanged: (file: File) => void = () => undefined;

  /** The one place where an include's link is set. */
  setLink(include: Include, link: Link): void {
    const old = include.link;
    include.link = link;
    if (old === link || include.state === 'dead') return;
    const index = include.keyword === 'forced' ? this.forcers : this.includers;
    for (const { file } of old.targets) {
      if (hasTarget(link, file)) continue;
      index.noteRemoval(file);
      this.onIncludersChanged(file);
    }
    for (const { file } of link.targets) {
      if (hasTarget(old, file)) continue;
      index.add(file, include);
      this.onIncludersChanged(file);
    }
    for (const file of old.candidates)
      if (!link.candidates.includes(file)) this.possibleIncluders.noteRemoval(file);
    for (const file of link.candidates)
      if (!old.candidates.includes(file)) this.possibleIncluders.add(file, include);
  }

  sweepOne(): boolean {
    return this.includers.sweepOne() || this.forcers.sweepOne() || this.possibleIncluders.sweepOne();
  }
}
