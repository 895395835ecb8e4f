/** Why a line stays. Each reason goes on from "It stays, since". */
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

export function isPlainC(map: IncludeMap, file: File): boolean {
  const isCompiledAsC = map.build?.unitsOf(file).every(({ language }) => language === 'c') ?? true;
  return isCompiledAsC && (/^[ch]$/.test(extensionOf(file.name)) || kindByExtension(file.name) === undefined);
}

export function excuseForFile(map: IncludeMap, file: File): string | undefined {
  if (!isPlainC(map, file)) return 'only C is judged';
  if (!Library.of(map).namesOf(file)) return 'the file is too large, or too deeply nested, to judge';
  return undefined;
}

/** Tells why a line of the origin's file stays whatever the names say. */
export function excusesIn(
  map: IncludeMap,
  { sourceFiles, file }: Origin,
): (include: Include) => string | undefined {
  const own = sourceFiles.nodeOf(file);
  const isIgnored = isIgnoredBy(map, file, 'unneeded');
  const hasMissing = own.lines.some((line) => line?.isOpaque && line.include.state !== 'inactive');
  const isOutput = isGenerated(map, file);
  const lines = new Map(own.lines.map((line) => [line?.include, line]));
  return (include) => {
    const line = lines.get(include);
    if (!line) return 'C does not read this line';
    const { stop } = line;
    const targets = line.targets.map((target) => sourceFiles.nodeOf(target));
    if (isIgnored(include)) return 'a comment says so';
    if (stop.mark) return `it is marked IWYU pragma: ${stop.mark}`;
    if (isOutput) return 'the file is generated';
    if (stop.isNested) return 'it stands inside a declaration';
    if (include.keyword !== 'include' || include.name.form === 'computed')
      return 'only a plain #include is judged';
    if (isContested(map, include) || include.link.candidates.length > 0) return 'it could mean another file';
    if (targets.length === 0 || line.isOpaque) return 'its header was not found';
    if (hasMissing) return 'another header of this file is missing or in doubt';
    if (include.condition !== undefined && targets.some(({ isSystem }) => isSystem))
      return "a system's header under a condition may hold more on another system";
    if (!map.isSource(file) && targets.some((target) => passesOn(own, line, target)))
      return 'this header offers it to its includers';
    return undefined;
  };
}
