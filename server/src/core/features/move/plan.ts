import { getOrCreate } from '../../collections';
import { computedNames, probedNames } from '../../context/computed-names';
import { type Basis, workspaceContext } from '../../context/context';
import { byPlace } from '../../context/hops';
import { hardLinksOf } from '../../context/other-paths';
import { byPath, type File, type OtherEntry } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { Task } from '../../task';
import { allEntries } from '../../texts/other-files';
import { planUnderEveryPath } from './every-path';
import { brokenLinks, namingFiles, unseenIncluders } from './hazards';
import { LinePlanner } from './line-planner';
import { copiesLeftBehind, copiesMovedAway } from './lost-copies';
import { type Move, MovedFileSystem } from './moved-file-system';
import type { Hazard, Rewrite } from './outcomes';
import { publicNamesOfMoved } from './public-names';

export interface MovePlan {
  readonly rewrites: readonly Rewrite[];
  /** All that the moves may break and that is left untouched. */
  readonly hazards: readonly Hazard[];
  readonly basis: Basis;
}

export interface MoveOptions {
  /** Also rewrite the contested guesses whose best guess moves. */
  readonly guesses?: boolean;
}

/** After a batch of moves and these edits, each line leads to the file that it led to, or is among the hazards. */
export function* planMoves(
  map: IncludeMap,
  moves: readonly Move[],
  options: MoveOptions = {},
): Task<MovePlan> {
  const disk = new MovedFileSystem(map.tree.fileSystem, moves);
  const entries = yield* allEntries(map);
  const links = entries.filter((entry): entry is OtherEntry => entry.kind === 'link');
  const probes = yield* probedNames(map);
  const planner = new LinePlanner(map, disk, moves, links, [yield* computedNames(map), probes]);
  const rewrites: Rewrite[] = [];
  const hazards: Hazard[] = [];
  const hardLinks = new Map<File, readonly File[]>();
  const plan = (include: Include): void => {
    const twins = getOrCreate(hardLinks, include.file, () => hardLinksOf(map, include.file));
    const outcome = planUnderEveryPath(map, planner, include, twins);
    if (outcome && 'include' in outcome) rewrites.push(outcome);
    else if (outcome?.offer && options.guesses) rewrites.push(outcome.offer);
    else if (outcome && include.state !== 'dead') hazards.push(outcome);
  };
  for (const { file } of map.records.members()) {
    for (const include of map.forcedAndIncludesOf(file)) plan(include);
    yield;
  }
  for (const written of new Set(probes.all.map((probe) => probe.written)))
    plan(written.name.form === 'computed' ? written : probes.of(written)[0]!);
  for (const pragma of yield* publicNamesOfMoved(map, disk)) plan(pragma);

  rewrites.sort((a, b) => byPlace(a.include, b.include));
  const others = [
    ...copiesLeftBehind(map, disk, rewrites),
    ...(yield* copiesMovedAway(map, disk, rewrites)),
    ...unseenIncluders(map, disk, entries),
    ...brokenLinks(map, disk, links),
    ...(yield* namingFiles(map, disk, moves, entries)),
  ];
  return {
    rewrites,
    hazards: [...hazards, ...others].sort(
      (a, b) => byPath(a.file, b.file) || (a.line ?? -1) - (b.line ?? -1),
    ),
    basis: workspaceContext(map, 'build').basis,
  };
}
