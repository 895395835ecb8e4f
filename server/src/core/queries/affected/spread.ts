import { getOrCreate, NONE } from '../../collections';
import { generatedNamesOf } from '../../files/file-kinds';
import type { File } from '../../files/nodes';
import { basename, fold } from '../../files/paths';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import type { WrittenName } from '../../resolve/written-name';
import type { Task } from '../../task';
import { computedNames, probedNames, type Readings } from '../doubt/readings';
import { isRelocated } from '../doubt/relocation';
import { isFixed, namesFor } from '../doubt/rivals';
import { type Changes, keysOfComingsAndGoings, linesWithKeys, mayHaveMeant } from './changes';

/** How far a change can get by what is written, over every branch and with any search path. */
export interface Spread {
  /** The changed files, and those with a line whose meaning the change may have altered. */
  readonly origins: ReadonlySet<File>;
  /** The origins, and all that may include one. */
  readonly files: ReadonlySet<File>;
  /** Those of the files that something may include. */
  readonly included: ReadonlySet<File>;
  /** For the lines that name what a template or a grammar among the files becomes: those files. */
  readonly generators: ReadonlyMap<Include, readonly File[]>;
  readonly computed: Readings;
}

export function* spreadOf(map: IncludeMap, changes: Changes): Task<Spread> {
  const computed = yield* computedNames(map);
  const origins = new Set([
    ...changes.files,
    ...(yield* alteredLines(map, changes, computed)).map(({ file }) => file),
  ]);
  const files = new Set(origins);
  const generators = new Map<Include, File[]>();
  const included = new Set<File>();
  /** Whether any line of that name may mean a namesake. */
  const followed = new Map<WrittenName, boolean>();
  const follow = (name: WrittenName): boolean =>
    getOrCreate(followed, name, () => {
      const lines = map.linesWith(name).filter((line) => line.state !== 'dead' && !isFixed(map, line));
      for (const line of lines) files.add(line.file);
      return lines.length > 0;
    });
  let count = 0;
  for (const file of files) {
    const users = linesNamingProductOf(map, file);
    for (const include of users) getOrCreate(generators, include, () => []).push(file);
    const readings = computed.naming(file).filter(({ rereads }) => !rereads);
    const lines = [...map.includersOf(file), ...map.forcersOf(file), ...readings, ...users];
    for (const line of lines) files.add(line.file);
    if (namesFor(map, file).filter(follow).length + lines.length > 0) included.add(file);
    if (++count % 200 === 0) yield;
  }
  return { origins, files, included, generators, computed };
}

/** A product may lie anywhere, or not be there yet. But a listed file beside the line is taken to be its own. */
function linesNamingProductOf(map: IncludeMap, generator: File): Include[] {
  return linesWithKeys(map, generatedNamesOf(generator.name).map(fold)).filter((include) => {
    const target = isFixed(map, include) && include.link.targets[0]!.file;
    return !target || target.folder === generator.folder || !map.records.of(target).role.listed;
  });
}

function* alteredLines(map: IncludeMap, changes: Changes, computed: Readings): Task<Include[]> {
  const keys = keysOfComingsAndGoings(changes);
  const probes =
    keys.size > 0 ? (yield* probedNames(map)).all.filter(({ name }) => keys.has(name.key)) : NONE;
  const orphaned = changes.deleted.flatMap((path) => {
    const key = fold(basename(path));
    return [
      ...[...linesWithKeys(map, [key]), ...computed.withKey(key)].filter(
        (line) =>
          mayHaveMeant(line.file, line.link.targets[0], line.name, path) || isRelocated(map, line.name),
      ),
      ...linesWithKeys(map, generatedNamesOf(key)),
    ];
  });
  const missing = changes.hasUnknownDeletions
    ? linesWithKeys(map, new Set([...map.names.all()].map(({ key }) => key))).filter(
        ({ link }) => link.resolution === 'missing',
      )
    : NONE;
  return [...probes, ...orphaned, ...missing];
}
