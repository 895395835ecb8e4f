import { distinct, NONE } from '../collections';
import type { File } from '../files/nodes';
import { basename, fold, normalize, resolvePath } from '../files/paths';
import type { BuildIndex } from '../map/build-index';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { type HeaderName, significantSteps } from '../resolve/header-name';
import { lookedUpNames } from './provenance';
import { type Basis, basisOf, reach, type Walk, walkIn } from './reach';

export interface Changes {
  readonly files: readonly File[];
  /** The real paths of files that are gone, the old names of renamed ones among them. */
  readonly deleted: readonly string[];
  /** The real paths of new files, whose mere presence `__has_include` can see. */
  readonly added?: readonly string[];
}

export interface Affected {
  readonly sources: readonly File[];
  readonly basis: Basis;
}

/** The sources to recompile. Wherever the build is not known exactly, it errs on the side of too many. */
export function affectedSources(map: IncludeMap, changes: Changes): Affected {
  const orphaned = includesNaming(map, changes.deleted);
  const safely: Walk = { ...walkIn('all', 'includers'), possible: true, forced: true };
  const reached = reach(map, [...changes.files, ...orphaned.map(({ file }) => file)], safely);
  const sources = map.build
    ? compiledSources(map, map.build, changes, orphaned, new Set(reached))
    : reached.filter((file) => map.kindOf(file) === 'source' && map.isWorkspaceFile(file));
  return { sources, basis: basisOf(map) };
}

function compiledSources(
  map: IncludeMap,
  build: BuildIndex,
  changes: Changes,
  orphaned: readonly Include[],
  reached: Set<File>,
): File[] {
  const changed = new Set(changes.files);
  const files = build.files.map(({ file }) => changed.has(file));
  const sites = new Set(orphaned.map((include) => map.sitesOf(include.file).get(include)));
  const edges = build.edges.map(({ site }) => sites.has(site));
  const probed = new Set(
    [...changes.deleted, ...(changes.added ?? NONE)].map((path) => fold(basename(path))),
  );
  const units = build.units.filter(
    (unit) =>
      unit.files.some((number) => files[number]) ||
      (orphaned.length > 0 && unit.edges.some((number) => edges[number])) ||
      unit.probes.some((name) => probed.has(name)) ||
      (!unit.exact && reached.has(build.sourceOf(unit))),
  );
  return distinct(units.map((unit) => build.sourceOf(unit)));
}

/** The includes that may have led to one of the paths, whatever they lead to now. */
function includesNaming(map: IncludeMap, paths: readonly string[]): Include[] {
  if (paths.length === 0) return [];
  const keys = new Set(paths.map((path) => fold(basename(path))));
  const folded = paths.map(fold);
  const names = (include: Include, name: HeaderName): boolean => {
    if (!keys.has(name.key)) return false;
    // What is found beside its includer now was found there before.
    if (include.link.targets[0]?.method === 'beside') return false;
    const beside = fold(normalize(resolvePath(include.file.folder.path, name.steps.join('/'))));
    const ending = fold(`/${significantSteps(name).join('/')}`);
    return folded.some((path) => path === beside || path.endsWith(ending));
  };
  return map.records
    .members()
    .flatMap(({ includes, forced }) => [...forced, ...includes])
    .filter(
      (include) =>
        include.state !== 'dead' && lookedUpNames(map, include).some((name) => names(include, name)),
    );
}
