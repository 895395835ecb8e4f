/** What else an include could mean. Rivals follow from the name, so they are looked up and never stored. */
import { distinct, NONE } from '../../collections';
import { productOf } from '../../files/file-kinds';
import type { File } from '../../files/nodes';
import { fold } from '../../files/paths';
import { type Selection, selectGuesses } from '../../map/census';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { hasTarget } from '../../resolve/link';
import type { WrittenName } from '../../resolve/written-name';
import { filesMeantBy, isRelocatedInAnyBuild } from './relocation';

/** Whether the line was resolved as a compiler would, on a search path that we were given. */
export function isSettled(map: IncludeMap, { file, link }: Include): boolean {
  if (link.resolution === 'exact' || map.environment.isSystem(file.folder)) return true;
  return link.resolution === 'system' && link.targets.length > 0 && map.build?.useOf(file) !== undefined;
}

/** Whether no search path could give the line another target. */
export function isFixed(map: IncludeMap, { file, link }: Include): boolean {
  const method = link.targets.length === 1 && link.targets[0]!.method;
  // Neither a template's product nor a link to the file need lie in its folder.
  const staysPut = (): boolean =>
    map.namesakes.linksTo(file).length === 0 &&
    (map.kindOf(file) !== 'other-includer' || !productOf(file.name));
  return method === 'absolute' || (method === 'beside' && staysPut());
}

/** The workspace files other than the line's own file that its name could mean. */
export function namesakesOf(map: IncludeMap, { file, name }: Include): File[] {
  return filesMeantBy(map, name).filter((other) => other !== file);
}

/** The files besides its targets that the line could mean. For an ambiguous one, the candidates come first. */
export function rivalsOf(map: IncludeMap, include: Include): readonly File[] {
  const { link, name } = include;
  const named = link.resolution === 'exact' ? NONE : filesMeantBy(map, name);
  // Most names have no other match than their target.
  if (named.every((file) => hasTarget(link, file)) || isSettled(map, include)) return NONE;
  const rivals = named.filter((file) => file !== include.file && !hasTarget(link, file));
  return link.candidates.length > 0 ? distinct([...link.candidates, ...rivals]) : rivals;
}

/** A guess that has a rival. */
export function isContested(map: IncludeMap, include: Include): boolean {
  return include.link.resolution === 'guessed' && rivalsOf(map, include).length > 0;
}

/** The contested guesses that lead to a file, and their rivals. */
export function contestOver(map: IncludeMap, file: File): Selection & { readonly rivals: File[] } {
  const contests = new Map<WrittenName, { readonly others: File[]; isMet: boolean }>();
  for (const name of namesFor(map, file)) {
    const others = filesMeantBy(map, name).filter((other) => other !== file);
    if (others.length > 0) contests.set(name, { others, isMet: false });
  }
  const guesses = selectGuesses(map, file, (name, includerId) => {
    const contest = contests.get(name);
    // A file is no rival in its own line.
    if (!contest || contest.others.every(({ id }) => id === includerId)) return false;
    return (contest.isMet = true);
  });
  const rivals = [...contests.values()].filter(({ isMet }) => isMet).flatMap(({ others }) => others);
  return { ...guesses, rivals: distinct(rivals) };
}

/** The targets and the rivals. */
export function meaningsOf(map: IncludeMap, include: Include): File[] {
  return [...include.link.targets.map(({ file }) => file), ...rivalsOf(map, include)];
}

/** The names in the map that could mean the file, or a link to it. */
export function namesFor(map: IncludeMap, file: File): WrittenName[] {
  return namesEndingLike(map, file).filter((name) => filesMeantBy(map, name).includes(file));
}

function namesEndingLike(map: IncludeMap, file: File): WrittenName[] {
  return keysOf(map, file).flatMap((key) => map.names.withKey(key));
}

export function keysOf(map: IncludeMap, file: File): string[] {
  const names = [file, ...map.namesakes.linksTo(file)].map(({ name }) => name);
  return distinct([...names, productOf(file.name) ?? file.name].map(fold));
}

/** The lines of which the file is a rival, without the dead ones. */
export function possibleIncludersOf(map: IncludeMap, file: File): Include[] {
  return otherLinesWith(map, namesFor(map, file), file).filter((include) => !isSettled(map, include));
}

/** The same in any build, and so also the lines that the search paths that we know lead elsewhere. */
export function includersInAnyBuild(map: IncludeMap, file: File): Include[] {
  const names = namesEndingLike(map, file).filter(
    (name) => map.resolver.filesNamed(name).includes(file) || isRelocatedInAnyBuild(map, name),
  );
  return otherLinesWith(map, names, file).filter((include) => !isFixed(map, include));
}

function otherLinesWith(map: IncludeMap, names: readonly WrittenName[], file: File): Include[] {
  return names.flatMap((name) =>
    map
      .linesWith(name, (link) => !hasTarget(link, file))
      .filter((include) => include.state !== 'dead' && include.file !== file),
  );
}
