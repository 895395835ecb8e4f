import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { type UsedName, usesOf } from '../../symbols/uses';
import type { Task } from '../../task';
import { type Verdict, verdictsOn } from './unneeded';

/** What an include is for: the names that its file uses, or else whether it could go. */
export interface Purpose {
  readonly names: readonly UsedName[];
  readonly verdict: Verdict | undefined;
}

export function* purposeOf(map: IncludeMap, include: Include): Task<Purpose> {
  const { file } = include;
  const names = (yield* usesOf(map, file)).get(include) ?? [];
  return { names, verdict: names.length > 0 ? undefined : (yield* verdictsOn(map, file)).get(include) };
}
