import { linesThatCouldMean } from '../../core/context/last-resort';
import { hasNeighbours } from '../../core/features/neighbours/neighbours';
import { describeAbsentSdk } from '../../core/features/unused/absent-sdk';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import { inert } from '../../core/text';
import type { NeighboursQuery, Rows } from '../../protocol';
import { describeFile } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { compiledTreeOf, IncludeLevel } from './include-level';
import { IncluderLevel } from './includer-level';
import { Trail } from './trail';

const STILL_INDEXING = 'Still indexing: there may be more to come.';

/** One level of the Includers tree. */
export async function neighbourRows(
  session: Session,
  asked: NeighboursQuery,
  request: Request,
): Promise<Rows> {
  const { map } = session;
  const file = session.fileOf(asked.uri);
  if (!file) return { rows: [], message: 'This file is not on disk.' };
  const isAlone = asked.direction === 'includers' && !hasNeighbours(session.context, file, 'includers');
  const lastResort =
    isAlone && asked.scope === 'all' && !session.isProvisional
      ? await request.run(linesThatCouldMean(map, file))
      : [];
  const turns =
    asked.mayTurn &&
    isAlone &&
    lastResort.length === 0 &&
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
      : new IncluderLevel(trail, lastResort).rows();
  const mayLackIncluders = isAlone && !turns && rows.length === 0 && map.kindOf(file) === 'header';
  const note =
    mayLackIncluders && !session.isProvisional && (await request.run(describeAbsentSdk(map)))
      ? `Nothing here includes ${file.name}, but an SDK that is not here may.`
      : rows.length === 0
        ? whyEmpty(map, file, query)
        : describeContext(trail);
  const message = session.isProvisional ? STILL_INDEXING : note && inert(note);
  return { rows, message, direction: query.direction, subject: inert(describeFile(map, file)) };
}

function describeContext({ map, top, context, query }: Trail): string | undefined {
  if (context.source) return `As seen from ${describeFile(map, context.source)}.`;
  const units = query.direction === 'includes' ? (map.build?.unitsOf(top).length ?? 0) : 0;
  return units > 1 ? `It is compiled ${units} ways. This is the first.` : undefined;
}

function whyEmpty(map: IncludeMap, file: File, { direction, scope }: NeighboursQuery): string {
  const problem = map.scanOf(file).problem;
  if (problem !== undefined && direction === 'includes') return `${file.name} could not be read: ${problem}.`;
  if (!map.isMember(file))
    return `${file.name} is not in the map: it is not a C file, and nothing includes it.`;
  if (scope === 'build' && !map.build) return 'No build is known, so nothing is known to be compiled.';
  if (scope === 'build' && !map.build?.useOf(file)) return `This build does not read ${file.name}.`;
  const where = scope === 'build' ? ' in this build' : '';
  if (direction === 'includes') return `${file.name} includes nothing${where}.`;
  return `Nothing includes ${file.name}${where}${map.isSource(file) ? ', as is usual for a source. Switch to Includes to see what it includes' : ''}.`;
}
