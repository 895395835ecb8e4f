import { byPath, type File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { rivalsOf } from '../../core/queries/doubt/rivals';
import { describeState } from '../../core/queries/occurrences';
import type { Hop } from '../../core/queries/chains';
import type { Task } from '../../core/task';
import { countOf, printable } from '../../core/text';
import type { Row } from '../../protocol';
import { locationOf, topOf, uriOf } from '../uris';

type Detail = string | false | undefined;

export function details(...parts: readonly Detail[]): string {
  return printable(parts.filter(Boolean).join(' · '));
}

function folderOf(map: IncludeMap, file: File): Detail {
  const label = map.layout.label(file.folder);
  return label !== '.' && label;
}

export function fileRow(map: IncludeMap, file: File, ...notes: readonly Detail[]): Row {
  const uri = uriOf(map, file);
  return {
    label: printable(file.name),
    description: details(...notes, folderOf(map, file)),
    tooltip: [map.label(file), ...notes]
      .filter(Boolean)
      .map((line) => printable(line as string))
      .join('\n'),
    text: printable(map.label(file)),
    uri,
    icon: 'file',
    location: topOf(map, file),
  };
}

export function* sortedFileRows(map: IncludeMap, files: readonly File[]): Task<Row[]> {
  const rows: Row[] = [];
  for (const file of files.toSorted(byPath)) if (rows.push(fileRow(map, file)) % 500 === 0) yield;
  return rows;
}

/** A row that shows `file` and opens the include line. The marks come first, since a narrow view cuts off the end. */
export function includeRow(map: IncludeMap, include: Include, file: File, ...marks: readonly Detail[]): Row {
  const { keyword, line, condition, link, name } = include;
  const state = describeState(map, include);
  const place = keyword === 'forced' ? 'forced' : `line ${line + 1}`;
  const isPlainlyActive = include.state === 'active' && condition === undefined;
  const stateAndCondition = state && condition ? `${state}: ${condition}` : (condition ?? state);
  const directive = keyword === 'forced' ? `-include ${name.text}` : `#${keyword} ${name.spelling}`;
  const rivals = rivalsOf(map, include);
  const written = `${map.label(include.file)}${keyword === 'forced' ? '' : `:${line + 1}`}: ${directive}`;
  return {
    label: printable(file.name),
    text: printable(written),
    description: details(
      ...marks,
      link.resolution === 'guessed' &&
        !marks.includes('possible') &&
        (rivals.length > 0 ? `guessed, or ${countOf(rivals.length, 'other')}` : 'guessed'),
      name.form === 'computed' && 'computed',
      folderOf(map, file),
      place,
      !isPlainlyActive && stateAndCondition,
    ),
    tooltip: [map.label(file), written, stateAndCondition ?? ''].filter(Boolean).map(printable).join('\n'),
    uri: uriOf(map, file),
    icon: 'file',
    location: keyword === 'forced' ? topOf(map, file) : locationOf(map, include),
  };
}

/** "a.h:3 → b.h", for a step of a chain. */
export function hopRow(map: IncludeMap, { include, to, doubtful }: Hop, ...marks: readonly Detail[]): Row {
  return {
    ...includeRow(map, include, include.file, doubtful && 'doubtful', ...marks),
    ...(doubtful && { icon: 'question' }),
    label: printable(`${include.file.name} → ${to.name}`),
  };
}

export function heading(label: string): Row {
  return { label, icon: 'heading' };
}
