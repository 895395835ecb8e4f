import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import type { Include } from '../../map/records';
import type { Task } from '../../task';
import { planMoveDown } from './move-down';
import { type Verdict, verdictsOn } from './unneeded';
import { type UsedName, usesOf } from './uses';

/** What an include is for: the names that its file uses, or else whether it could go. */
export interface Purpose {
  readonly names: readonly UsedName[];
  readonly verdict: Verdict | undefined;
  /** Of a header's line that only its includers need. */
  readonly relying: readonly File[];
  readonly isMovable: boolean;
}

const rememberedUses = slowQuery(['links', 'texts'], usesOf);

export function* purposeOf(map: IncludeMap, include: Include): Task<Purpose> {
  const { file } = include;
  const names = (yield* rememberedUses(map, file)).get(include) ?? [];
  const verdict = names.length > 0 ? undefined : (yield* verdictsOn(map, file)).get(include);
  const move =
    verdict?.kind === 'kept' && verdict.isForIncluders ? yield* planMoveDown(map, include) : undefined;
  return { names, verdict, relying: move?.relying ?? [], isMovable: move?.additions !== undefined };
}
