import { getOrCreate } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { query } from '../../map/memos';
import type { Include } from '../../map/records';
import type { UnitOrigin } from '../../preprocess/unit';

/** What a line does in some configurations. */
export interface Outcome {
  /** The file that it leads to; or else why there is none. */
  readonly result: File | 'inactive' | 'undecided' | 'not found';
  /** Names that tell the configurations apart. */
  readonly configurations: readonly string[];
}

/** The commonest first. Empty unless several configurations are active. Those that do not read the file are left out. */
export function outcomesByConfiguration(map: IncludeMap, include: Include): Outcome[] {
  const { build } = map;
  const names = configurationNames(map);
  if (!build || names.size < 2 || include.state === 'dead') return [];
  const edges = map.siteOf(include)?.takenEdges ?? [];
  const outcomes = new Map<Outcome['result'], Set<string>>();
  for (const unit of build.unitsReading(include.file)) {
    const taken = edges.filter(({ number }) => unit.edges.includes(number));
    const certain = taken.find(({ execution }) => execution === 'certain');
    const result = certain
      ? (certain.target?.file ?? 'not found')
      : taken.length > 0
        ? 'undecided'
        : 'inactive';
    getOrCreate(outcomes, result, () => new Set()).add(names.get(unit.origin.configuration)!);
  }
  // A configuration in which any unit executes the line is one in which it is active.
  const inactive = outcomes.get('inactive');
  for (const others of outcomes.values())
    if (others !== inactive) for (const name of others) inactive?.delete(name);
  return [...outcomes]
    .filter(([, own]) => own.size > 0)
    .map(([result, own]) => ({ result, configurations: [...own] }))
    .sort((a, b) => b.configurations.length - a.configurations.length);
}

/** The bare name where no other configuration has it, and otherwise the one with the project. */
const configurationNames = query(['links'], (map: IncludeMap): Map<string, string> => {
  const origins = new Map<string, UnitOrigin>(
    map.build?.units.map(({ origin }) => [origin.configuration, origin]),
  );
  const counts = new Map<string, number>();
  for (const { name } of origins.values()) counts.set(name, (counts.get(name) ?? 0) + 1);
  return new Map([...origins].map(([whole, { name }]) => [whole, counts.get(name) === 1 ? name : whole]));
});
