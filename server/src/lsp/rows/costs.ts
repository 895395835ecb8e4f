import { allCosts } from '../../core/features/cost/cost';
import { countOf, formatBytes, formatNumber } from '../../core/text';
import type { List } from '../../protocol';
import { COST_CAVEAT, costBasis } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { hopRow } from './row';

const MOST_COSTS = 1000;

export async function costList({ map, context }: Session, request: Request): Promise<List> {
  const costs = await request.run(allCosts(context));
  const rows = costs
    .slice(0, MOST_COSTS)
    .map((cost) => hopRow(map, cost, `${formatBytes(cost.addedBytes)} over ${countOf(cost.units, 'unit')}`));
  const part = costs.length > MOST_COSTS ? `the first ${formatNumber(MOST_COSTS)}, ` : '';
  return {
    title: `Costliest Includes (${part}${costBasis(map)})`,
    rows,
    message: rows.length > 0 ? COST_CAVEAT : 'No source includes anything.',
  };
}
