/** Why a line stays as it is, whatever names it brings. */
import { isContested } from '../context/candidates';
import { TEMPLATE_ENDINGS } from '../files/file-kinds';
import type { IncludeMap } from '../map/include-map';
import type { Include } from '../map/records';
import { isIgnoredBy } from '../problems/silencing';
import { isGenerated } from '../texts/generated';
import { type Header, includeLinesOf, type Line, type Reading } from './reading/reading';
import { isPlainC } from './reading/start';
import { describeUnread } from './trial/harm';

export interface Kept {
  readonly kind: 'kept';
  /** It goes on from "Kept:", or if the need `isUnknown`, from "Cannot tell whether it is needed:". */
  readonly reason: string;
  readonly isUnknown?: boolean;
  /** The line's header could do without it. */
  readonly isForIncluders?: boolean;
}

export const kept = (reason: string): Kept => ({ kind: 'kept', reason });
export const unknown = (reason: string): Kept => ({ kind: 'kept', reason, isUnknown: true });

export function describeKept({ reason, isUnknown }: Kept): string {
  return `${isUnknown ? 'cannot tell whether it is needed' : 'not used here, but kept'}: ${reason}`;
}

/** Gives a line of the reading's root as that has it, or else why it may not be taken out. */
export function removableLinesIn(
  map: IncludeMap,
  { root, start: { file } }: Reading,
): (include: Include) => Line | Kept {
  if (!isPlainC(map, file)) return () => unknown(`${file.name} is not plain C`);
  if (!root.course) return () => unknown(`${file.name} is too large, or too deeply nested`);
  const lines = new Map(includeLinesOf(root).map((line) => [line.include, line]));
  const isIgnored = isIgnoredBy(map, file, 'unneeded');
  const isOutput = isGenerated(map, file);
  return (include) => {
    const line = lines.get(include);
    if (!line) return unknown('a C compiler does not read this line');
    const { stop, targets, condition } = line;
    const absent = targets.find(({ absence }) => absence);
    if (isIgnored(include)) return kept('its comment says so');
    if (stop!.mark) return kept(`it is marked IWYU pragma: ${stop!.mark}`);
    if (isOutput) return kept(`${file.name} is generated`);
    if (root.summary.nestedStops.has(stop!.number)) return kept('it stands inside a declaration');
    if (include.keyword !== 'include' || stop!.computed) return unknown('it is not a plain #include');
    if (isContested(map, include) || include.link.candidates.length > 0)
      return unknown('it could mean another file of that name');
    if (absent || targets.length === 0)
      return unknown(absent?.file ? describeUnread(absent) : 'its header was not found');
    const isTemplate = ({ file: target, summary }: Header): boolean =>
      summary.isBare &&
      TEMPLATE_ENDINGS.some((ending) => map.filesByName.named(`${target!.name}.${ending}`).length > 0);
    if (targets.some(isTemplate))
      return unknown(`${include.name.text} is made from a template, and may hold more in another build`);
    if (condition && targets.some(({ isSystem }) => isSystem))
      return unknown(`${include.name.text} may hold more on the system that the condition is for`);
    return line;
  };
}
