import { type Candidate, otherCandidates } from '../../core/context/candidates';
import { byPath, type File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { tellingPart } from '../../core/map/short-labels';
import { asDirective } from '../../core/scan/condition';
import type { Task } from '../../core/task';
import { printable } from '../../core/text';
import type { Row } from '../../protocol';
import { describeState, orOthers } from '../phrases';
import { locationOf, topOf, uriOf } from '../uris';

type Detail = string | false | undefined;

export function details(...parts: readonly Detail[]): string {
  return printable(parts.filter(Boolean).join(' · '));
}

function folderOf(map: IncludeMap, file: File): Detail {
  const label = map.layout.label(file.folder);
  return label !== '.' && label;
}

/** What tells the file from its namesakes comes first, since a narrow view cuts off the end. */
export function fileRow(map: IncludeMap, file: File, ...notes: readonly Detail[]): Row {
  return {
    label: printable(file.name),
    description: details(tellingPart(map, file), ...notes, folderOf(map, file)),
    tooltip: [map.label(file), ...notes].flatMap((line) => (line ? printable(line) : [])).join('\n'),
    text: printable(map.label(file)),
    uri: uriOf(map, file),
    icon: 'file',
    location: topOf(map, file),
  };
}

export function* sortedFileRows(map: IncludeMap, files: readonly File[]): Task<Row[]> {
  const rows: Row[] = [];
  for (const file of files.toSorted(byPath)) if (rows.push(fileRow(map, file)) % 500 === 0) yield;
  return rows;
}

/** "a.h:3". A forced include is on no line. */
export function placeOf(map: IncludeMap, { file, keyword, line }: Include): string {
  return map.label(file) + (keyword === 'forced' ? '' : `:${line + 1}`);
}

/** A row that shows `file` and opens the include line. */
export function includeRow(map: IncludeMap, include: Include, file: File, ...marks: readonly Detail[]): Row {
  const { keyword, line, link, name } = include;
  const condition = asDirective(include.condition);
  const state = describeState(map, include);
  const isPlainlyActive = include.state === 'active' && condition === undefined;
  const stateAndCondition = state && condition ? `${state}: ${condition}` : (condition ?? state);
  const written = `${placeOf(map, include)}: ${keyword === 'forced' ? `-include ${name.text}` : `#${keyword} ${name.spelling}`}`;
  const rivals =
    link.resolution === 'guessed' && !marks.includes('possible') ? otherCandidates(map, include) : undefined;
  const guess = rivals && (rivals.length > 0 ? `guessed, ${orOthers(rivals)}` : 'guessed');
  const telling = tellingPart(map, file);
  return {
    label: printable(file.name),
    text: printable(written),
    description: details(
      include.seenFrom && include.state === 'inactive' && 'inactive',
      telling,
      ...marks,
      guess,
      name.form === 'computed' && 'computed',
      !telling && folderOf(map, file),
      keyword === 'forced' ? 'forced' : `line ${line + 1}`,
      include.seenFrom && include.state !== 'unknown' ? condition : !isPlainlyActive && stateAndCondition,
    ),
    tooltip: [map.label(file), written, details(...marks, guess, stateAndCondition)]
      .filter(Boolean)
      .map(printable)
      .join('\n'),
    uri: uriOf(map, file),
    // A narrow view cuts off the words that say so.
    icon: rivals?.length || marks.includes('possible') ? 'question' : 'file',
    location: keyword === 'forced' ? topOf(map, file) : locationOf(map, include),
  };
}

/** "a.h:3 → b.h", for a step of a chain. */
export function hopRow(
  map: IncludeMap,
  { include, file: to, doubtful }: Candidate & { readonly doubtful?: boolean },
  ...marks: readonly Detail[]
): Row {
  return {
    ...includeRow(map, include, include.file, doubtful && 'doubtful', ...marks),
    ...(doubtful && { icon: 'question' }),
    label: printable(`${include.file.name} → ${to.name}`),
  };
}

export function heading(label: string): Row {
  return { label, icon: 'heading' };
}
