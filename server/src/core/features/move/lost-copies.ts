/** A move that is right for the known builds can lose another board's copy of a header. */
import { groupBy, NONE } from '../../collections';
import { possibleLines, Reason } from '../../context/candidates';
import { isSettled } from '../../context/context';
import { asNearAs, otherBuildsCandidates } from '../../context/other-builds';
import { ancestorAt, type File } from '../../files/nodes';
import { rebase } from '../../files/paths';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { endsWithName, HeaderName } from '../../resolve/header-name';
import type { Task } from '../../task';
import { countOf } from '../../text';
import type { MovedFileSystem } from './moved-file-system';
import type { Hazard, Rewrite } from './outcomes';

interface Loss {
  readonly copy: File;
  readonly include: Include;
}

/** The line is rewritten to a name that the other board's header does not have. */
export function copiesLeftBehind(
  map: IncludeMap,
  disk: MovedFileSystem,
  rewrites: readonly Rewrite[],
): Hazard[] {
  const losses = rewrites.flatMap(({ include, spelling }) => {
    const newName = new HeaderName(spelling);
    return copiesFoundBy(map, include).flatMap((copy) =>
      endsWithName(disk.pathOf(copy), newName) ? [] : { copy, include },
    );
  });
  return hazardsOf(map, losses, 'edit');
}

/** The line stays as it is, and the other board's header moves out of its reach. */
export function* copiesMovedAway(
  map: IncludeMap,
  disk: MovedFileSystem,
  rewrites: readonly Rewrite[],
): Task<Hazard[]> {
  const edited = new Set(rewrites.map(({ include }) => `${include.file.id} ${include.line}`));
  const losses: Loss[] = [];
  for (const copy of map.tree.files.filter((file) => disk.moves(file))) {
    for (const { include } of possibleLines(map, copy, { upTo: Reason.OtherBuild })) {
      if (!isSettled(map, include) || edited.has(`${include.file.id} ${include.line}`)) continue;
      if (copiesFoundBy(map, include).includes(copy) && !keepsItsPlace(disk, copy, include.name))
        losses.push({ copy, include });
    }
    yield;
  }
  return hazardsOf(map, losses, 'move');
}

function copiesFoundBy(map: IncludeMap, { file, name, link, state }: Include): readonly File[] {
  const target = state === 'dead' ? undefined : link.targets[0];
  const copies = target ? asNearAs(target.file, file.folder, otherBuildsCandidates(map, name, target)) : NONE;
  return copies.filter((copy) => copy !== file);
}

/** Whether it moves together with the search folder in which the name finds it. */
function keepsItsPlace(disk: MovedFileSystem, copy: File, { steps }: HeaderName): boolean {
  const { path } = ancestorAt(copy.folder, copy.folder.depth + 1 - steps.length);
  return disk.pathOf(copy) === rebase(copy.path, path, disk.pathAfter(path));
}

function hazardsOf(map: IncludeMap, losses: readonly Loss[], cause: 'edit' | 'move'): Hazard[] {
  return [...groupBy(losses, ({ copy }) => copy)].map(([copy, [first, ...others]]) => {
    const { file, line, name } = first!.include;
    const more = others.length > 0 ? ` and ${countOf(others.length, 'other line')}` : '';
    const reason = `another build may find it through ${map.label(file)}:${line + 1}${more}, and will not after the ${cause}`;
    return { kind: 'doubt', file: copy, line: undefined, name: name.text, spelling: name.spelling, reason };
  });
}
