import { getOrCreate } from '../collections';
import type { File } from '../files/nodes';
import type { IncludeMap } from '../map/include-map';
import { countOf } from '../text';
import { query } from './memos';

/** A folder no longer than this is read at a glance, and shown whole. */
const SHORT_FOLDER = 20;

/** The folders of the files of one name, as steps, and which of them have each step. */
interface Family {
  readonly folders: readonly ReadonlySet<string>[];
  readonly byStep: ReadonlyMap<string, readonly ReadonlySet<string>[]>;
}

/** "GPIO_EXTI in NUCLEO-C071RB": what tells a file from others of its name, for a narrow view. Undefined if nothing is needed. */
export function tellingPart(map: IncludeMap, file: File): string | undefined {
  const steps = stepsOf(map, file);
  return tellingSteps(map, file, steps)
    ?.toReversed()
    .map((index) => steps[index])
    .join(' in ');
}

/** "main.c", or where several files have that name, "main.c in GPIO_EXTI" or "app/main.c". */
export function tellingName(map: IncludeMap, file: File): string {
  if (map.filesByName.named(file.name).length < 2) return file.name;
  const part = tellingPart(map, file);
  return part ? `${file.name} in ${part}` : map.label(file);
}

/** "12 sources" or "40 compile commands". With no build, each source is a unit. */
export function countUnits({ build }: IncludeMap, count: number): string {
  return countOf(count, build?.unitNoun ?? 'source');
}

/** The telling part as a path: "…/NUCLEO-C071RB/…/GPIO_EXTI/…/main.h". */
export function tellingPath(map: IncludeMap, file: File): string {
  const steps = stepsOf(map, file);
  const telling = tellingSteps(map, file, steps);
  if (!telling) return map.label(file);
  const shown = steps.map((step, index) => (telling.includes(index) ? step : '…'));
  return [...shown.filter((step, index) => step !== '…' || shown[index - 1] !== '…'), file.name].join('/');
}

/** The fewest steps, roughly, that no other file of the name has all of. They are taken greedily, the rarest first. */
function tellingSteps(map: IncludeMap, file: File, steps: readonly string[]): number[] | undefined {
  if (map.filesByName.named(file.name).length < 2 || steps.join('/').length <= SHORT_FOLDER) return undefined;
  const { folders, byStep } = familyOf(map, file);
  const own = Number(map.filesByName.named(file.name).includes(file));
  const chosen: number[] = [];
  for (let alike = folders; alike.length > own;) {
    const sharing = steps.map((step) =>
      alike === folders ? (byStep.get(step) ?? []) : alike.filter((folder) => folder.has(step)),
    );
    const rarest = sharing.reduce(
      (best, each, index) => (each.length < sharing[best]!.length ? index : best),
      0,
    );
    // Another folder has all of these steps and more.
    if (sharing[rarest]!.length === alike.length) return undefined;
    chosen.push(rarest);
    alike = sharing[rarest]!;
  }
  return chosen.sort((a, b) => a - b);
}

const familiesOf = query(['links', 'files'], (_: IncludeMap) => new Map<string, Family>());

function familyOf(map: IncludeMap, { name }: File): Family {
  return getOrCreate(familiesOf(map), name, () => {
    const folders = map.filesByName.named(name).map((entry) => new Set(stepsOf(map, entry)));
    const byStep = new Map<string, ReadonlySet<string>[]>();
    for (const folder of folders) for (const step of folder) getOrCreate(byStep, step, () => []).push(folder);
    return { folders, byStep };
  });
}

function stepsOf({ layout }: IncludeMap, { folder }: Pick<File, 'folder'>): string[] {
  return layout.label(folder).split('/');
}
