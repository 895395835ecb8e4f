import { distinct, getOrCreate, groupBy, NONE } from '../../collections';
import { candidateLines, Reason } from '../../context/candidates';
import {
  computedNames,
  describeOpaqueLines,
  type NamedLines,
  probedNames,
} from '../../context/computed-names';
import { type IncludeContext, STATES_IN } from '../../context/context';
import {
  absentNaming,
  describeUnread,
  failedSearchOf,
  OUTSIDE_CHECKOUT,
  type Unread,
  unreadIncluders,
} from '../../context/unseen';
import { extensionOf } from '../../files/file-kinds';
import { byPath, type File, sharedDepth } from '../../files/nodes';
import { fold } from '../../files/paths';
import { isIncludedIn } from '../../map/census';
import type { IncludeMap } from '../../map/include-map';
import { slowQuery } from '../../map/memos';
import type { Include } from '../../map/records';
import type { Task } from '../../task';
import { countOf } from '../../text';
import { lastWordOf, mayName, mentionFinder } from '../../texts/mentions';
import { allEntries, otherTexts, searchLimitOf } from '../../texts/other-files';
import { describeAbsentSdk } from './absent-sdk';

/** A header with no includer that something may still mean. */
export interface Doubtful {
  readonly file: File;
  readonly reason: string;
  /** The place that the reason names, if it is on the disk. Its line counts from 0. */
  readonly witness: Place | undefined;
}

export interface Place {
  readonly file: File;
  readonly line: number;
}

export interface Unused {
  /** The headers that nothing can mean. Both lists are sorted. */
  readonly files: readonly File[];
  readonly doubtful: readonly Doubtful[];
  /** Sentences on includers that could not be seen. */
  readonly caveats: readonly string[];
}

/** People delete what is on this list, so it errs toward fewer headers. It reads every text file once. */
export const unusedHeaders = slowQuery(['links', 'texts'], function* (context: IncludeContext): Task<Unused> {
  const { map, scope } = context;
  const headers = map.files().filter((file) => map.kindOf(file) === 'header' && !isIncluded(context, file));
  if (headers.length === 0) return { files: NONE, doubtful: NONE, caveats: NONE };
  const computed = yield* computedNames(map);
  const probes = scope === 'all' ? yield* probedNames(map) : undefined;
  const doubts = new Map<File, Doubtful>();
  for (const header of headers) {
    const doubt = doubtByLines(context, header, computed, probes);
    if (doubt) doubts.set(header, doubt);
    yield;
  }
  const rest = (): File[] => headers.filter((header) => !doubts.has(header));
  const unread = [...unreadIncluders(map)];
  for (const doubt of scope === 'all' ? yield* doubtsByMentions(map, rest(), unread) : NONE)
    doubts.set(doubt.file, doubt);
  const unsure = rest().flatMap((header) => doubtByUnseen(map, header, unread) ?? []);
  for (const doubt of unsure) doubts.set(doubt.file, doubt);
  const blocker = unsure.length > 0 ? describeUnread(map, unread) : undefined;
  const files = rest().sort(byPath);
  const caveats = files.length > 0 ? [yield* describeAbsentSdk(map), yield* describeOpaqueLines(map)] : NONE;
  return {
    files,
    caveats: [
      ...caveats,
      blocker && `${blocker}, and may include any header. Exclude it if it does not`,
    ].filter((caveat) => caveat !== undefined),
    doubtful: [...doubts.values()].sort((a, b) => byPath(a.file, b.file)),
  };
});

/** A header that only a file outside the workspace includes, as an SDK does its configuration, is in use. */
function isIncluded({ map, scope }: IncludeContext, header: File): boolean {
  return isIncludedIn(map, header, STATES_IN[scope]) || map.forcersOf(header).length > 0;
}

function doubtByLines(
  context: IncludeContext,
  header: File,
  computed: NamedLines,
  probes: NamedLines | undefined,
): Doubtful | undefined {
  const { map, scope } = context;
  const lines = candidateLines(header, context, { upTo: Reason.OtherBuild, computed })
    .filter(
      ({ include, reason }) =>
        scope === 'all' || (mayRunUnseen(map, include) && (reason < Reason.OtherBuild || include.written)),
    )
    .map(({ include }) => include)
    .concat(probes?.naming(header) ?? NONE);
  const others = lines.filter(({ file }) => file !== header && !map.environment.isSystem(file.folder));
  if (others.length === 0) return undefined;
  // A line that cannot choose, or that is far from its own target, is likelier to mean this one.
  const isOpen = ({ file, link }: Include): boolean =>
    link.targets.every(
      (target) => sharedDepth(file.folder, target.file.folder) <= sharedDepth(file.folder, header.folder),
    );
  const open = others.filter(isOpen);
  return doubtAt(map, header, open.length > 0 ? open : others, (include) => {
    if (include.keyword === 'has_include') return 'tests whether it exists';
    return include.written ? 'may compute its name' : `may mean it by ${include.name.spelling}`;
  });
}

/** Whether a unit that is not exact may execute the line without our knowing where it leads. */
function mayRunUnseen(map: IncludeMap, { file, state, link }: Include): boolean {
  return state === 'unknown'
    ? map.build?.useOf(file) !== undefined
    : state === 'active' && link.resolution !== 'exact';
}

function doubtByUnseen(map: IncludeMap, file: File, unread: readonly Unread[]): Doubtful | undefined {
  const [naming] = absentNaming(map, file);
  const other = naming ? { ...naming, reason: OUTSIDE_CHECKOUT } : unread.find(({ entry }) => entry !== file);
  return (
    other && {
      file,
      witness: undefined,
      reason: `${describeUnread(map, [other])}, and ${naming ? 'names' : 'may include'} it`,
    }
  );
}

/** The files that cannot be searched are added to `unread`. */
function* doubtsByMentions(map: IncludeMap, headers: readonly File[], unread: Unread[]): Task<Doubtful[]> {
  if (headers.length === 0) return [];
  const byWord = groupBy(headers, ({ name }) => lastWordOf(name));
  const unusual = distinct(
    headers.map(({ name }) => fold(name.includes('.') ? `.${extensionOf(name)}` : name)),
  ).filter((ending) => !USUAL_ENDINGS.includes(ending));
  const findUnusual = unusual.length > 0 && mentionFinder(unusual);
  const witnesses = new Map<File, Place[]>();
  for (const file of otherTexts(map, yield* allEntries(map))) {
    const usual = map.texts.digest(file, findUsual, searchLimitOf(file)) ?? NONE;
    for (const mention of [
      ...usual,
      ...((findUnusual && map.texts.read(file, findUnusual, searchLimitOf(file))) || NONE),
    ]) {
      for (const header of byWord.get(mention.steps.at(-1)!) ?? NONE)
        if (header !== file && mayName(mention, map.label(header)))
          getOrCreate(witnesses, header, () => []).push({ file, line: mention.line });
    }
    unread.push(...failedSearchOf(map, file));
    yield;
  }
  return [...witnesses].map(([header, places]) => doubtAt(map, header, places, () => 'names it'));
}

const USUAL_ENDINGS = ['.h', '.hh', '.hpp', '.hxx', '.inl'];
/** It seeks endings and not names, so that what it found in a file serves the next question too. */
const findUsual = mentionFinder(USUAL_ENDINGS);

/** Names the nearest of the places, which is the likeliest to be right. */
function doubtAt<Witness extends Place>(
  map: IncludeMap,
  header: File,
  places: readonly Witness[],
  describe: (place: Witness) => string,
): Doubtful {
  const nearness = ({ file }: Place): number => sharedDepth(file.folder, header.folder);
  const witness = places.reduce((best, place) =>
    (nearness(best) - nearness(place) || byPath(place.file, best.file) || place.line - best.line) < 0
      ? place
      : best,
  );
  const more = places.length > 1 ? ` (and ${countOf(places.length - 1, 'other place')})` : '';
  return {
    file: header,
    witness,
    reason: `${map.label(witness.file)}:${witness.line + 1} ${describe(witness)}${more}`,
  };
}
