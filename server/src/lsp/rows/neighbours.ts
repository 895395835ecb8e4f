import { hasNeighbours } from '../../core/features/neighbours/neighbours';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import { inert } from '../../core/text';
import type { NeighboursQuery, Rows } from '../../protocol';
import { describeFile } from '../phrases';
import type { Session } from '../session';
import { compiledTreeOf, IncludeLevel } from './include-level';
import { IncluderLevel } from './includer-level';
import { Trail } from './trail';

const STILL_INDEXING = 'Still indexing: there may be more to come.';

/** One level of the Includers tree. */
export async function neighbourRows(session: Session, asked: NeighboursQuery): Promise<Rows> {
  const { map } = session;
  const file = session.fileOf(asked.uri);
  if (!file) return { rows: [], message: 'This file is not on disk.' };
  const turns =
    asked.mayTurn &&
    !hasNeighbours(session.context, file, 'includers') &&
    (map.isSource(file) || map.includesOf(file).length > 0);
  const query: NeighboursQuery = {
    ...asked,
    direction: turns ? 'includes' : asked.direction,
    mayTurn: undefined,
  };
  const trail = new Trail(session, query, file);
  const rows =
    query.direction === 'includes'
      ? new IncludeLevel(trail, await compiledTreeOf(session, trail.top)).rows()
      : new IncluderLevel(trail).rows();
  const note = rows.length === 0 ? whyEmpty(map, file, query) : describeViewpoint(trail);
  const message = session.isProvisional ? STILL_INDEXING : note && inert(note);
  return { rows, message, direction: query.direction, subject: describeFile(map, file) };
}

function describeViewpoint({ map, top, context, query }: Trail): string | undefined {
  if (context.source) return `As ${context.source.name} sees it.`;
  const units = query.direction === 'includes' ? (map.build?.unitsOf(top).length ?? 0) : 0;
  return units > 1 ? `As the first of its ${units} units reads it.` : undefined;
}

function whyEmpty(map: IncludeMap, file: File, { direction, scope }: NeighboursQuery): string {
  const problem = map.scanOf(file).problem;
  if (problem !== undefined && direction === 'includes') return `${file.name} could not be read: ${problem}.`;
  if (!map.isMember(file))
    return `${file.name} is not in the map: it is not a C file, and nothing includes it.`;
  if (scope === 'build' && !map.build)
    return 'There is no build configuration, so no include is known to be active.';
  if (scope === 'build' && !map.build?.useOf(file)) return `No unit of this build reads ${file.name}.`;
  const where = scope === 'build' ? ' in this build' : '';
  if (direction === 'includes') return `${file.name} includes nothing${where}.`;
  return `Nothing includes ${file.name}${where}${map.isSource(file) ? ', as is usual for a source. Switch to Includes to see what it includes' : ''}.`;
}
