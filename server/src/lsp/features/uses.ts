import { purposeOf } from '../../core/features/unneeded/purpose';
import { describeSaving } from '../../core/features/unneeded/unneeded';
import type { UsedName } from '../../core/features/unneeded/uses';
import type { Include } from '../../core/map/records';
import { countOf, formatNumber } from '../../core/text';
import { ClientCommand } from '../../protocol';
import type { Request } from '../runner';
import type { Session } from '../session';
import { code, commandLink, markdownLink, prose } from '../text';
import { uriOf } from '../uris';

const MOST_NAMED = 6;

export async function describeUses(
  { map, options }: Session,
  include: Include,
  request: Request,
): Promise<string | undefined> {
  const { file, line, link, state } = include;
  if (!map.isWorkspaceFile(file) || link.targets.length === 0 || state === 'dead') return undefined;
  const { names, verdict, relying, isMovable } = await request.run(
    purposeOf(map, include.written ?? include),
  );
  const uri = uriOf(map, file);
  const linked = ({ name, startLine, startColumn }: UsedName): string =>
    markdownLink(code(name), `${uri}#L${startLine + 1},${startColumn + 1}`);
  if (names.length > 0) return `Used for ${some(names, linked)}.`;
  if (verdict?.kind === 'unneeded')
    return `**Not needed** in any \`#if\` branch (${describeSaving(verdict.savedBytes)}).`;
  if (verdict?.kind !== 'kept') return undefined;
  if (relying.length === 0) return `No name of it is used here. It stays, since ${prose(verdict.reason)}.`;
  const files = some(relying, (other) => markdownLink(code(other.name), uriOf(map, other)));
  return [
    `This header does not need it, but ${files} ${relying.length === 1 ? 'relies' : 'rely'} on it.`,
    isMovable && 'A quick fix moves it down.',
    options.extended &&
      commandLink(`Show ${countOf(relying.length, 'File')}`, ClientCommand.showRelying, uri, line),
  ]
    .filter(Boolean)
    .join(' ');
}

/** "a", "a and b", or "a, b and 3 more". */
function some<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  const parts = items.slice(0, MOST_NAMED).map(describe);
  if (items.length > MOST_NAMED) parts.push(`${formatNumber(items.length - MOST_NAMED)} more`);
  return parts.length === 1 ? parts[0]! : `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}`;
}
