import { allCosts } from '../../core/features/cost/cost';
import { countUnits } from '../../core/map/short-labels';
import { formatBytes, formatNumber } from '../../core/text';
import type { List } from '../../protocol';
import { describeBasis } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { hopRow } from './row';

const MOST_COSTS = 1000;

export async function costList({ map, context }: Session, request: Request): Promise<List> {
  const costs = await request.run(allCosts(context));
  const rows = costs
    .slice(0, MOST_COSTS)
    .map((cost) =>
      hopRow(map, cost, `adds ${formatBytes(cost.addedBytes)} to ${countUnits(map, cost.units)}`),
    );
  const part = costs.length > MOST_COSTS ? ` (the first ${formatNumber(MOST_COSTS)})` : '';
  const meaning = `What the sources together read only because of each line. ${describeBasis(map.build ? 'build' : 'written')}`;
  return {
    title: `Costliest Includes${part}`,
    rows,
    message: rows.length > 0 ? meaning : 'No source includes anything.',
  };
}
