import { type Candidate, otherCandidates } from '../../core/context/candidates';
import { describeDoubt } from '../../core/features/why/why';
import { byPath, type File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { tellingPart } from '../../core/map/short-labels';
import { asWritten, deadPartOf } from '../../core/scan/condition';
import type { Task } from '../../core/task';
import { countOf, printable } from '../../core/text';
import type { Row } from '../../protocol';
import { joined } from '../links';
import { describeState } from '../phrases';
import { locationOf, topOf, uriOf } from '../uris';

type Detail = string | false | undefined;

export function details(...parts: readonly Detail[]): string {
  return printable(parts.filter(Boolean).join(' · '));
}

function folderOf(map: IncludeMap, file: File): Detail {
  const label = map.layout.label(file.folder);
  return label !== '.' && label;
}

/** What tells the file from others of its name comes first, since a narrow view cuts off the end. */
export function fileRow(map: IncludeMap, file: File, ...notes: readonly Detail[]): Row {
  return {
    label: printable(file.name),
    description: details(tellingPart(map, file), ...notes, folderOf(map, file)),
    tooltip: [map.label(file), ...notes].flatMap((line) => (line ? printable(line) : [])).join('\n'),
    text: [map.label(file), details(...notes)].filter(Boolean).map(printable).join(': '),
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

/** "not compiled: #ifdef A". */
export function describeCondition(map: IncludeMap, include: Include): string {
  const { state, condition } = include;
  return joined(
    ': ',
    describeState(map, include),
    asWritten(state === 'dead' ? deadPartOf(condition) : condition),
  );
}

/** A row that shows `file` and opens the include line. `doubt` says that the line may mean another file than it is shown to. */
export function includeRow(
  map: IncludeMap,
  include: Include,
  file: File,
  {
    note,
    doubt = describeContest(map, include, file),
  }: { readonly note?: Detail; readonly doubt?: Detail } = {},
): Row {
  const { keyword, line, name, state } = include;
  const condition = describeCondition(map, include);
  const decides = state === 'dead' || state === 'inactive';
  const written = `${placeOf(map, include)}: ${keyword === 'forced' ? `-include ${name.text}` : `#${keyword} ${name.spelling}`}`;
  const telling = tellingPart(map, file);
  return {
    label: printable(file.name),
    text: printable(joined(' ', written, note && `(${note})`)),
    description: details(
      decides && condition,
      telling,
      note,
      doubt,
      name.form === 'computed' && `named by ${name.text}`,
      !telling && folderOf(map, file),
      keyword === 'forced' ? 'by -include' : `line ${line + 1}`,
      !decides && condition,
    ),
    tooltip: [map.label(file), written, details(note, doubt, condition)]
      .filter(Boolean)
      .map(printable)
      .join('\n'),
    uri: uriOf(map, file),
    // A narrow view cuts off the words that say so.
    icon: doubt ? 'question' : 'file',
    location: keyword === 'forced' ? topOf(map, file) : locationOf(map, include),
  };
}

/** A guess with one candidate needs no word. */
function describeContest(map: IncludeMap, include: Include, shown: File): Detail {
  const { length } = include.link.resolution === 'guessed' ? otherCandidates(map, include) : [];
  if (length === 0) return undefined;
  return shown === include.file
    ? `may mean another ${include.link.targets[0]!.file.name}`
    : `likeliest of ${countOf(length + 1, 'file')}`;
}

/** "a.h → b.h", for a step of a chain. */
export function hopRow(
  map: IncludeMap,
  hop: Candidate & { readonly doubtful?: boolean },
  note?: Detail,
): Row {
  const { include, file, doubtful } = hop;
  const doubt = doubtful ? describeDoubt(map, hop) : undefined;
  return {
    ...includeRow(map, include, include.file, { note, doubt }),
    label: printable(`${include.file.name} → ${file.name}`),
    text: printable(
      joined(
        ' ',
        `${placeOf(map, include)} → ${map.label(file)}`,
        (note || doubt) && `(${details(note, doubt)})`,
      ),
    ),
  };
}

export function heading(label: string): Row {
  return { label, icon: 'heading' };
}
