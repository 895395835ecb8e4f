/** Why a line stays whatever names it brings. */
import { isContested } from '../../context/candidates';
import { extensionOf, kindByExtension } from '../../files/file-kinds';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { Library } from '../../names/library';
import { isIgnoredBy } from '../../problems/silencing';
import { isGenerated } from '../../texts/generated';
import type { Origin } from './origins';
import { passesOn } from './uses';

/** A header's line `isForIncluders` if the header itself could do without it. */
export interface Kept {
  readonly kind: 'kept';
  /** It goes on from "Kept:", or if the need `isUnknown`, from "Cannot tell whether it is needed:". */
  readonly reason: string;
  readonly isUnknown?: boolean;
  readonly isForIncluders?: boolean;
}

export const kept = (reason: string): Kept => ({ kind: 'kept', reason });
export const unknown = (reason: string): Kept => ({ kind: 'kept', reason, isUnknown: true });

export function describeKept({ reason, isUnknown }: Kept): string {
  return `${isUnknown ? 'cannot tell whether it is needed' : 'not used here, but kept'}: ${reason}`;
}

export function isPlainC(map: IncludeMap, file: File): boolean {
  const isCompiledAsC = map.build?.unitsOf(file).every(({ language }) => language === 'c') ?? true;
  return isCompiledAsC && (/^[ch]$/.test(extensionOf(file.name)) || kindByExtension(file.name) === undefined);
}

export function excuseForFile(map: IncludeMap, file: File): Kept | undefined {
  if (!isPlainC(map, file)) return unknown(`${file.name} is not plain C`);
  if (!Library.of(map).namesOf(file)) return unknown(`${file.name} is too large, or too deeply nested`);
  return undefined;
}

/** Tells why a line of the origin's file stays whatever the names say. */
export function excusesIn(
  map: IncludeMap,
  { sourceFiles, file }: Origin,
): (include: Include) => Kept | undefined {
  const own = sourceFiles.nodeOf(file);
  const isIgnored = isIgnoredBy(map, file, 'unneeded');
  const missing = own.lines.find((line) => line?.isOpaque && line.include.state !== 'inactive');
  const isOutput = isGenerated(map, file);
  const lines = new Map(own.lines.map((line) => [line?.include, line]));
  return (include) => {
    const line = lines.get(include);
    if (!line) return unknown('a C compiler does not read this line');
    const { stop } = line;
    const targets = line.targets.map((target) => sourceFiles.nodeOf(target));
    if (isIgnored(include)) return kept('its comment says so');
    if (stop.mark) return kept(`it is marked IWYU pragma: ${stop.mark}`);
    if (isOutput) return kept(`${file.name} is generated`);
    if (stop.isNested) return kept('it stands inside a declaration');
    if (include.keyword !== 'include' || include.name.form === 'computed')
      return unknown('it is not a plain #include');
    if (isContested(map, include) || include.link.candidates.length > 0)
      return unknown('it could mean another file of that name');
    if (targets.length === 0 || line.isOpaque) return unknown('its header was not found');
    if (missing) return unknown(describeOpaque(missing.include));
    if (include.condition !== undefined && targets.some(({ isSystem }) => isSystem))
      return unknown(`${include.name.text} may hold more on the system that the condition is for`);
    if (!map.isSource(file) && targets.some((target) => passesOn(own, line, target)))
      return kept(`${file.name} passes it on to its includers`);
    return undefined;
  };
}

function describeOpaque({ name, line, link }: Include): string {
  const fault =
    link.targets.length + link.candidates.length > 0 ? 'could mean several files' : 'was not found';
  return `${name.text} (line ${line + 1}) ${fault}`;
}
