import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import { hasOccurrences, type Occurrence, occurrences } from '../../core/queries/occurrences';
import { printable } from '../../core/text';
import type { NeighboursQuery, Row, Rows } from '../../protocol';
import type { Session } from '../session';
import { inert } from '../text';
import { groupedRows } from './parts';
import { includeRow } from './row';

const STILL_INDEXING = 'Still indexing: there may be more to come.';

const UNRESOLVED = { ambiguous: 'question', system: 'library', missing: 'warning' } as Record<string, string>;

/** One level of the Includers tree. */
export function neighbourRows(session: Session, query: NeighboursQuery): Rows {
  const { map } = session;
  const file = session.fileOf(query.uri);
  const items = file ? occurrences(map, file, query.direction, query.scope) : [];
  const ancestors = [...(query.ancestors ?? []), query.uri];
  const above = new Set(ancestors.map((uri) => session.fileOf(uri)));

  const rowOf = ({ include, file: other, possible }: Occurrence): Row => {
    if (!other) return unresolvedRow(map, include);
    const isCyclic = above.has(other);
    const row = includeRow(map, include, other, isCyclic && 'cycle', possible && 'possible');
    if (isCyclic) return { ...row, icon: 'sync' };
    const children = { ...query, uri: row.uri!, ancestors, part: undefined };
    return hasOccurrences(map, other, query.direction, query.scope) ? { ...row, children } : row;
  };
  const rows =
    query.direction === 'includes'
      ? items.map(rowOf)
      : groupedRows(map, query, {
          items,
          rowOf,
          fileOf: ({ include }) => include.file,
          tieBreak: (a, b) => a.include.line - b.include.line,
        });
  if (session.isProvisional) return { rows, message: STILL_INDEXING };
  return { rows, message: rows.length === 0 ? inert(whyEmpty(map, file, query)) : undefined };
}

function unresolvedRow(map: IncludeMap, include: Occurrence['include']): Row {
  const { resolution, candidates } = include.link;
  const mark =
    resolution === 'ambiguous'
      ? `${candidates.length} possible`
      : resolution === 'system'
        ? 'system header'
        : 'not found';
  const { description, tooltip, location } = includeRow(map, include, include.file, mark);
  const choices = candidates.map((file) => `\n${printable(map.label(file))}`).join('');
  return {
    label: printable(include.name.text),
    description,
    tooltip: tooltip + choices,
    location,
    icon: UNRESOLVED[resolution]!,
  };
}

function whyEmpty(map: IncludeMap, file: File | undefined, { direction, scope }: NeighboursQuery): string {
  if (!file) return 'This file is not on disk.';
  const problem = map.records.peek(file)?.problem;
  if (problem !== undefined && direction === 'includes') return `${file.name} could not be read: ${problem}.`;
  if (!map.isMember(file))
    return `${file.name} is not in the map: it is not a C file, and nothing includes it.`;
  if (scope === 'build' && !map.build)
    return 'There is no build configuration, so no include is known to be active.';
  if (scope === 'build' && !map.build?.useOf(file)) return `No unit of this build reads ${file.name}.`;
  const where = scope === 'build' ? ' in this build' : '';
  if (direction === 'includes') return `${file.name} includes nothing${where}.`;
  return `Nothing includes ${file.name}${where}${map.kindOf(file) === 'source' ? ', as is usual for a source. Switch to Includes to see what it includes' : ''}.`;
}
