import type { Move } from '../../core/features/move/moved-file-system';
import { describeHazard, type Hazard, HAZARD_KINDS } from '../../core/features/move/outcomes';
import { type MovePlan, planMoves } from '../../core/features/move/plan';
import { rewriteBytes } from '../../core/features/move/rewrite-bytes';
import { basename, childPath, dirname, isWithin } from '../../core/files/paths';
import { realPathOfEntry } from '../../core/files/real-path';
import type { IncludeMap } from '../../core/map/include-map';
import { finish } from '../../core/task';
import { countOf } from '../../core/text';
import { fileChanges } from '../../workspace/edits/file-change';
import { carryOut, type EditOptions } from '../editing';
import { type Answer, plainPath, tell } from '../output';
import { type Session, UsageError } from '../session';
import { placeOf } from './places';

export interface MoveOptions extends EditOptions {
  readonly guesses?: boolean;
}

export function moveAnswer(session: Session, from: string, to: string, options: MoveOptions): Answer {
  const { guesses } = options;
  const { map } = session;
  const move = checkedMove(session, from, to);
  const plan = finish(planMoves(map, [move], { guesses }));
  const { rewrites, hazards, basis } = plan;
  session.tellBasis(basis);
  const answer = carryOut(
    session,
    options,
    listOf(map, plan),
    () => fileChanges(map, rewrites, rewriteBytes),
    move,
  );
  if (options.patch) for (const hazard of hazards) tell(`warning: ${hazardText(map, hazard)}`);
  else if (!options.apply) tell('note: nothing was changed; --apply moves it and makes these edits');
  if (hazards.length > 0) {
    const hint =
      !guesses && hazards.some(({ offer }) => offer) ? '; --guesses also edits the best guesses' : '';
    tell(`warning: the move may break ${countOf(hazards.length, 'place')} that it does not edit${hint}`);
  }
  return answer;
}

function listOf(map: IncludeMap, { rewrites, hazards, basis }: MovePlan): Answer {
  return {
    json: () => ({
      edits: rewrites.map(({ include: { file, line, name }, spelling }) => ({
        path: map.label(file),
        line: line + 1,
        name: name.text,
        newName: spelling.slice(1, -1),
      })),
      skipped: hazards.map(({ file, line = -1, name, reason }) => ({
        path: map.layout.label(file),
        line: line + 1,
        name,
        reason,
      })),
      basis,
    }),
    text: () => [
      ...rewrites.map(
        ({ include, spelling }) => `${placeOf(map, include)}: ${include.name.spelling} becomes ${spelling}`,
      ),
      ...HAZARD_KINDS.flatMap((kind) => hazards.filter((hazard) => hazard.kind === kind)).map((hazard) =>
        hazardText(map, hazard),
      ),
    ],
  };
}

function hazardText({ layout }: IncludeMap, hazard: Hazard): string {
  return plainPath(layout.label(hazard.file)) + describeHazard(hazard);
}

/** As with `mv`, an existing folder takes the file in; unlike it, nothing is overwritten. */
function checkedMove(session: Session, fromPath: string, toPath: string): Move {
  const { tree } = session.map;
  const base = session.placesOf(fromPath).findIndex((place) => tree.entryAt(place));
  if (base < 0)
    throw new UsageError(`${fromPath}: there is no such file or folder. ${session.adviceOn(fromPath)}`);
  const place = realPathOfEntry(tree, session.placesOf(fromPath)[base]!);
  const source = tree.child(tree.folderAt(dirname(place))!, basename(place));
  const from = source?.path ?? place;
  const named = realPathOfEntry(tree, session.placesOf(toPath)[base]!);
  const occupant = tree.entryAt(named);
  // On a disk that ignores letter case, a new spelling of a folder's name leads to that folder.
  const isRespelling = occupant?.path === from && named !== from;
  const endsInSlash = toPath.endsWith('/') || (tree.fileSystem.windows && toPath.endsWith('\\'));
  const isFolder = occupant
    ? occupant.kind === 'folder' && !isRespelling
    : endsInSlash && source?.kind !== 'folder';
  const to = isFolder ? childPath(occupant?.path ?? named, basename(from)) : named;
  if (isWithin(from, to)) throw new UsageError(`${fromPath}: it cannot be moved into itself`);
  const parent = tree.folderAt(dirname(to));
  const taken = parent && tree.child(parent, basename(to));
  if (taken && taken.path !== from)
    throw new UsageError(`${toPath}: it exists already. Name a path that does not`);
  return { from, to };
}
