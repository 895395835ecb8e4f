import { getOrCreate, NONE } from '../collections';
import type { File } from '../files/nodes';
import type { Link } from '../resolve/link';
import type { Include } from './records';
import { ReverseIndex } from './reverse-index';

function hasTarget({ targets }: Link, file: File): boolean {
  for (const target of targets) if (target.file === file) return true;
  return false;
}

/** The way back from a file to the includes that lead to it. Dead includes are left out. */
export class Edges {
  readonly includers = new ReverseIndex();
  readonly forcers = new ReverseIndex();
  onIncludersChanged: (file: File) => void = () => undefined;
  /** `<asm/io.h>` has thirty candidates, so an ambiguous include is filed under the first of them alone. */
  private readonly ambiguous = new ReverseIndex();
  /** For each file, the first candidates of the includes of which it has been a candidate. */
  private readonly leaders = new Map<File, Set<File>>();
  private readonly filedCandidates = new WeakSet<readonly File[]>();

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
    if (old.candidates !== link.candidates) this.refile(include, old.candidates, link.candidates);
  }

  possibleIncludersOf(file: File): readonly Include[] {
    const leaders = this.leaders.get(file);
    if (!leaders) return NONE;
    return [...leaders].flatMap((leader) =>
      this.ambiguous.to(leader).filter(({ link }) => link.candidates.includes(file)),
    );
  }

  private refile(include: Include, [oldLeader]: readonly File[], candidates: readonly File[]): void {
    const [leader] = candidates;
    if (oldLeader && oldLeader !== leader) this.ambiguous.remove(oldLeader, include);
    if (!leader) return;
    if (leader !== oldLeader) this.ambiguous.add(leader, include);
    if (this.filedCandidates.has(candidates)) return;
    this.filedCandidates.add(candidates);
    for (const file of candidates) getOrCreate(this.leaders, file, () => new Set()).add(leader);
  }
}
