/** "Did you mean": the headers whose names are one slip of the fingers away from a name that is not found. */
import { compareText, distinct } from '../collections';
import { extensionOf, isHeaderName } from '../files/file-kinds';
import type { Folder } from '../files/nodes';
import { fold } from '../files/paths';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import type { HeaderName } from '../resolve/header-name';
import { STANDARD_NAMES } from '../resolve/system-headers';
import { WrittenName } from '../resolve/written-name';
import { searchFoldersOf } from './search-folders';

const MOST_SUGGESTED = 3;
/** Shorter names, such as `io.h` and `id.h`, are all near each other. */
const SHORTEST_STEM = 3;

export interface NearName {
  /** With its delimiters. */
  readonly spelling: string;
  /** It lies where the file's search is seen to look, and is the project's own or included elsewhere too. */
  readonly isFamiliar: boolean;
}

/** The most used first. Each would be found in the line's place. */
export function nearNames(map: IncludeMap, { file, name, link, keyword }: Include): NearName[] {
  const isFound = link.targets.length + link.candidates.length > 0;
  // `<direct.h>` is another system's header, and no slip for `<dirent.h>`.
  const isKnown = name.isStandard || (name.steps.length === 1 && name.supplier !== 'project');
  if (isFound || isKnown || name.form === 'computed' || keyword === 'forced' || keyword === 'embed')
    return [];
  const searched = distinct([
    ...searchFoldersOf(map, file, name).flatMap((folder) => nearPathsUnder(map, folder, name.steps)),
    ...STANDARD_NAMES.filter((text) => isSlipOf(name.text, text) && isHeaderName(text)),
  ]);
  const describe = (text: string): NearName & { readonly uses: number } => {
    const near = new WrittenName(name.respelled(text));
    const uses = countLines(map, near);
    const isFamiliar = searched.includes(text) && uses + map.resolver.filesNamed(near).length > 0;
    return { spelling: near.spelling, uses, isFamiliar };
  };
  const others = (texts: string[]): ReturnType<typeof describe>[] =>
    distinct(texts)
      .filter((text) => text !== file.name)
      .map(describe);
  const familiar = others(searched).filter(({ isFamiliar }) => isFamiliar);
  const anywhere = (): string[] => (map.build?.useOf(file) ? [] : nearWorkspaceNames(map, name));
  return (familiar.length > 0 ? familiar : others([...searched, ...anywhere()]))
    .sort((a, b) => b.uses - a.uses || compareText(a.spelling, b.spelling))
    .slice(0, MOST_SUGGESTED);
}

export function spellingsOf(names: readonly NearName[]): string[] {
  return names.map(({ spelling }) => spelling);
}

/** A sentence that offers the names, or nothing. */
export function didYouMean(names: readonly string[]): string | undefined {
  return names.length > 0 ? `Did you mean ${names.join(' or ')}?` : undefined;
}

/** Whether `typed` is `meant` without its ending, or with one letter wrong, lost, added or swapped with the next. */
export function isSlipOf(typed: string, meant: string): boolean {
  if (typed.length < meant.length - 1)
    return meant.startsWith(typed) && meant.slice(typed.length) === `.${extensionOf(meant)}`;
  if (typed.length > meant.length + 1 || typed === meant) return false;
  let start = 0;
  while (typed[start] === meant[start]) start++;
  let [typedEnd, meantEnd] = [typed.length, meant.length];
  while (Math.min(typedEnd, meantEnd) > start && typed[typedEnd - 1] === meant[meantEnd - 1]) {
    typedEnd--;
    meantEnd--;
  }
  if (Math.max(typedEnd, meantEnd) - start > 2) return false;
  const [wrong, right] = [typed.slice(start, typedEnd), meant.slice(start, meantEnd)];
  const isSwap = wrong.length === 2 && right === wrong[1]! + wrong[0]!;
  // `stm32f4xx.h` is no slip for `stm32f7xx.h`, nor `sha3.h` for `sha.h`: a digit names another chip or version.
  const isVersion = /^\d*$/.test(wrong + right);
  const isLongEnough = Math.min(stemOf(typed).length, stemOf(meant).length) >= SHORTEST_STEM;
  return (isSwap || Math.max(wrong.length, right.length) === 1) && !isVersion && isLongEnough;
}

function stemOf(name: string): string {
  return name.replace(/\.\w*$/, '');
}

/** The paths of headers under a folder that differ from the steps by one slip in one of them. */
function nearPathsUnder(map: IncludeMap, folder: Folder, [step, ...rest]: readonly string[]): string[] {
  const { tree } = map;
  const paths: string[] = [];
  for (const name of tree.list(folder).keys()) {
    const steps = isSlipOf(step!, name) ? [name, ...rest] : undefined;
    if (steps && isHeaderName(steps.at(-1)!) && tree.locate(folder, steps)) paths.push(steps.join('/'));
  }
  const inner = rest.length > 0 ? tree.step(folder, step!) : undefined;
  if (inner?.kind !== 'folder') return paths;
  return [...paths, ...nearPathsUnder(map, inner, rest).map((path) => `${step}/${path}`)];
}

/** With no unit, a name is guessed to mean any file whose path ends with it. */
function nearWorkspaceNames(map: IncludeMap, name: HeaderName): string[] {
  const keys = [name.key];
  for (const key of map.filesByName.keys()) if (isSlipOf(name.key, key) && isHeaderName(key)) keys.push(key);
  return keys
    .flatMap((key) => map.filesByName.named(key))
    .map((entry) => map.layout.label(entry).split('/').slice(-name.steps.length))
    .filter((steps) => {
      const changed = steps.flatMap((step, index) => (step === name.steps[index] ? [] : index));
      return (
        steps.length === name.steps.length &&
        changed.length === 1 &&
        isSlipOf(fold(name.steps[changed[0]!]!), fold(steps[changed[0]!]!))
      );
    })
    .map((steps) => steps.join('/'));
}

/** How many lines have the name, with either delimiters. */
function countLines(map: IncludeMap, name: HeaderName): number {
  const alike = map.names.withKey(name.key).filter(({ text }) => text === name.text);
  return alike.reduce((sum, each) => sum + [...map.names.rowsWith(each)].length, 0);
}
