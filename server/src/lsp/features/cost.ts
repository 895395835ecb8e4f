import type { InlayHint, InlayHintParams } from 'vscode-languageserver';
import { workspaceContext } from '../../core/context/context';
import { type Cost, costsIn } from '../../core/features/cost/cost';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { countOf, formatBytes } from '../../core/text';
import { COST_CAVEAT, costBasis } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';

export async function costHints(
  session: Session,
  { textDocument, range }: InlayHintParams,
  request: Request,
): Promise<InlayHint[]> {
  const { map } = session;
  const file = session.fileOf(textDocument.uri);
  // The client is told to ask again when the map is finished.
  if (!file || !session.settings.costHints || session.workspace.phase !== 'ready') return [];
  const costs = await request.run(costsIn(workspaceContext(map), file));
  return map.includesOf(file).flatMap((include) => {
    const { bytes } = totalFor(costs, include);
    if (bytes === 0 || include.endLine < range.start.line || include.endLine > range.end.line) return [];
    const position = { line: include.endLine, character: include.endColumn };
    return {
      position,
      label: `${map.build ? '+' : '~'}${formatBytes(bytes)}`,
      paddingLeft: true,
      tooltip: `Bytes read because of this include, ${costBasis(map)}. ${COST_CAVEAT}`,
    };
  });
}

function isMeasured(map: IncludeMap, include: Include): boolean {
  const { link, state, file } = include.written ?? include;
  return (
    link.targets.length > 0 &&
    state !== 'dead' &&
    state !== 'inactive' &&
    (!map.build || map.build.useOf(file) !== undefined)
  );
}

export async function describeCost(
  { map }: Session,
  include: Include,
  request: Request,
): Promise<string | undefined> {
  if (!isMeasured(map, include)) return undefined;
  const { bytes, units } = totalFor(await request.run(costsIn(workspaceContext(map), include.file)), include);
  if (units === 0)
    return `Cost: none, as no unit depends on this line alone for the file (${costBasis(map)}).`;
  return `Cost: **${formatBytes(bytes)}** over ${countOf(units, 'unit')} (${costBasis(map)}).  \n_${COST_CAVEAT}_`;
}

function totalFor(costs: readonly Cost[], include: Include): { bytes: number; units: number } {
  const own = costs.filter((cost) => cost.include === (include.written ?? include));
  return {
    bytes: own.reduce((sum, { addedBytes }) => sum + addedBytes, 0),
    units: own.reduce((sum, { units }) => sum + units, 0),
  };
}
