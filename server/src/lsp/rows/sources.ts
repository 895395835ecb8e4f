import { distinct } from '../../core/collections';
import { likelyAmong } from '../../core/features/affected/reaching';
import { spreadOf } from '../../core/features/affected/spread';
import { compiledInto } from '../../core/features/build/dependencies';
import { byPath, type File, sharedDepth } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Task } from '../../core/task';
import { countOf, printable } from '../../core/text';
import type { List, Row } from '../../protocol';
import { fileRow, sortedFileRows } from './row';

export function* unitList(map: IncludeMap, file: File): Task<List> {
  const rows = yield* sortedFileRows(map, compiledInto(map, file));
  return {
    title: printable(`${file.name} is compiled into ${countOf(rows.length, 'unit')}`),
    rows,
    message: rows.length > 0 ? undefined : 'No unit reads it.',
  };
}

/** The sources that a header can be seen from, the nearest first: its units', or else those that reach it by the best guesses. */
export function* viewpointList(map: IncludeMap, header: File): Task<List> {
  let sources = distinct(compiledInto(map, header));
  if (sources.length === 0) {
    const spread = yield* spreadOf(map, { files: [header], deleted: [] });
    const reached = [...spread.files].filter((file) => map.isSource(file) && map.isWorkspaceFile(file));
    sources = yield* likelyAmong(map, spread, reached, { takesTies: false });
  }
  const nearness = new Map(sources.map((source) => [source, sharedDepth(source.folder, header.folder)]));
  const rows: Row[] = [];
  for (const source of sources.sort((a, b) => nearness.get(b)! - nearness.get(a)! || byPath(a, b)))
    if (source !== header && rows.push(fileRow(map, source)) % 500 === 0) yield;
  return {
    title: printable(`See ${header.name} from…`),
    rows,
    message: rows.length > 0 ? undefined : 'No source is known to reach it.',
  };
}
