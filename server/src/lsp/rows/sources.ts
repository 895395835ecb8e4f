import { distinct } from '../../core/collections';
import { likelyAmong } from '../../core/features/affected/reaching';
import { spreadOf } from '../../core/features/affected/spread';
import { compiledInto } from '../../core/features/build/dependencies';
import { byPath, type File, sharedDepth } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import { countUnits } from '../../core/map/short-labels';
import type { Task } from '../../core/task';
import { printable } from '../../core/text';
import type { List, ListQueryOf, Row } from '../../protocol';
import { describeFile } from '../phrases';
import type { Session } from '../session';
import { fileRow, sortedFileRows } from './row';

export function* unitList(session: Session, { uri, line }: ListQueryOf<'units'>): Task<List> {
  const { map } = session;
  const file = session.requiredFile(uri);
  const include = line === undefined ? undefined : session.requiredInclude({ uri, line });
  const rows = yield* sortedFileRows(map, compiledInto(map, file, include));
  const subject = include
    ? `Line ${include.line + 1} of ${describeFile(map, file)}`
    : describeFile(map, file);
  return { title: printable(`${subject} is compiled into ${countUnits(map, rows.length)}`), rows };
}

/** The sources that a header can be seen from, the nearest first: its units', or else those that reach it by the best guesses. */
export function* sourcesReachingList(map: IncludeMap, header: File): Task<List> {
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
    title: printable(`See ${describeFile(map, header)} from…`),
    rows,
    message: rows.length > 0 ? undefined : 'No source is known to reach it.',
  };
}
