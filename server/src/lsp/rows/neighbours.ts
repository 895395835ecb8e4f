import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { rivalsOf } from '../../core/queries/doubt/rivals';
import { type Viewpoint, viewpointOf } from '../../core/queries/doubt/viewpoint';
import { hasOccurrences, type Occurrence, occurrences } from '../../core/queries/occurrences';
import { printable } from '../../core/text';
import type { NeighboursQuery, Row, Rows } from '../../protocol';
import type { Session } from '../session';
import { inert } from '../text';
import { uriOf } from '../uris';
import { groupedRows } from './parts';
import { orOthers, WHAT_WOULD_SETTLE } from './rivals';
import { fileRow, includeRow } from './row';

const STILL_INDEXING = 'Still indexing: there may be more to come.';

const UNRESOLVED = { ambiguous: 'question', system: 'library', missing: 'warning' } as Record<string, string>;

/** One level of the Includers tree. */
export function neighbourRows(session: Session, query: NeighboursQuery): Rows {
  const file = session.fileOf(query.uri);
  const rows = file ? new Level(session, query, file).rows() : [];
  if (session.isProvisional) return { rows, message: STILL_INDEXING };
  return { rows, message: rows.length === 0 ? inert(whyEmpty(session.map, file, query)) : undefined };
}

class Level {
  private readonly map: IncludeMap;
  /** The URIs from the root of the tree down to the file, and their files. */
  private readonly trail: readonly string[];
  private readonly above: readonly (File | undefined)[];
  private readonly viewpoint: Viewpoint;

  constructor(
    session: Session,
    private readonly query: NeighboursQuery,
    private readonly file: File,
  ) {
    this.map = session.map;
    this.trail = [...(query.ancestors ?? []), query.uri];
    this.above = this.trail.map((uri) => session.fileOf(uri));
    this.viewpoint = viewpointOf(this.map, this.above[0] ?? file);
  }

  rows(): Row[] {
    const { map, query, file } = this;
    if (query.rivalsAt !== undefined) return this.rivalRows(this.includeAt(file, query.rivalsAt));
    const items = occurrences(map, file, query.direction, query.scope, this.viewpoint);
    const rowOf = (item: Occurrence): Row => this.rowOf(item);
    if (query.direction === 'includes') return [...this.doubtRow(), ...items.map(rowOf)];
    return groupedRows(map, query, {
      items,
      rowOf,
      fileOf: ({ include }) => include.file,
      tieBreak: (a, b) => a.include.line - b.include.line,
    });
  }

  private rowOf({ include, file: other, possible }: Occurrence): Row {
    if (!other) return this.unresolvedRow(include);
    const isCyclic = this.above.includes(other);
    const row = includeRow(this.map, include, other, isCyclic && 'cycle', possible && 'possible');
    if (isCyclic) return { ...row, icon: 'sync' };
    const isGuess = this.query.direction === 'includes' && rivalsOf(this.map, include).length > 0;
    return { ...row, children: this.below(other, isGuess ? include.line : undefined) };
  }

  private below(file: File, guessedAt?: number): NeighboursQuery | undefined {
    const { kind, direction, scope } = this.query;
    if (guessedAt === undefined && !hasOccurrences(this.map, file, direction, scope)) return undefined;
    return { kind, direction, scope, uri: uriOf(this.map, file), ancestors: this.trail, guessedAt };
  }

  private unresolvedRow(include: Include): Row {
    const { resolution, candidates } = include.link;
    const rivals = rivalsOf(this.map, include);
    const outcome = resolution === 'system' ? 'system header' : 'not found';
    const mark =
      resolution === 'ambiguous'
        ? `${candidates.length} possible`
        : rivals.length > 0
          ? `${outcome}, ${orOthers(rivals)}`
          : outcome;
    const { description, tooltip, location } = includeRow(this.map, include, include.file, mark);
    return {
      label: printable(include.name.text),
      description,
      tooltip,
      location,
      icon: UNRESOLVED[resolution]!,
      children:
        rivals.length > 0 ? { ...this.query, guessedAt: undefined, rivalsAt: include.line } : undefined,
    };
  }

  /** Under a guess, the way to what else its line could mean. */
  private doubtRow(): Row[] {
    const { guessedAt, ancestors = [] } = this.query;
    const include = guessedAt === undefined ? undefined : this.includeAt(this.above.at(-2), guessedAt);
    const rivals = include ? rivalsOf(this.map, include) : [];
    if (rivals.length === 0) return [];
    const includer = { uri: ancestors.at(-1)!, ancestors: ancestors.slice(0, -1) };
    const children = { ...this.query, ...includer, guessedAt: undefined, rivalsAt: guessedAt };
    return [{ label: orOthers(rivals), tooltip: WHAT_WOULD_SETTLE, icon: 'question', children }];
  }

  private rivalRows(include: Include | undefined): Row[] {
    return groupedRows(this.map, this.query, {
      items: include ? rivalsOf(this.map, include) : [],
      fileOf: (file) => file,
      rowOf: (file) => ({
        ...fileRow(this.map, file),
        children: this.above.includes(file) ? undefined : this.below(file),
      }),
    });
  }

  private includeAt(file: File | undefined, line: number): Include | undefined {
    const include = file && this.map.includesOf(file).find((each) => each.line === line);
    return include && this.viewpoint.see(include);
  }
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
