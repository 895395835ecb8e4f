import { describeKept } from '../../core/features/unneeded/excuses';
import { purposeOf } from '../../core/features/unneeded/purpose';
import type { UsedName } from '../../core/features/unneeded/uses';
import type { Include } from '../../core/map/records';
import { capitalized } from '../../core/text';
import { fileLink, listLink } from '../links';
import { someOf } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { code, markdownLink, prose } from '../text';
import { uriOf } from '../uris';

const MOST_NAMED = 3;

export async function describeUses(
  session: Session,
  include: Include,
  request: Request,
): Promise<string | undefined> {
  const { map, options } = session;
  const { file, line, link, state, written = include } = include;
  if (!map.isWorkspaceFile(file) || link.targets.length === 0 || state === 'dead') return undefined;
  const { names, verdict, relying, isMovable } = await request.run(purposeOf(map, written));
  const uri = uriOf(map, file);
  const some = (parts: string[], kind: 'uses' | 'relying'): string =>
    someOf(parts, options.extended ? MOST_NAMED : 2 * MOST_NAMED, (rest) =>
      listLink(session, rest, { kind, uri, line }),
    );
  const firstUse = ({ name, startLine, startColumn }: UsedName): string =>
    markdownLink(code(name), `${uri}#L${startLine + 1},${startColumn + 1}`);
  if (names.length > 0) return `Used for ${some(names.map(firstUse), 'uses')}`;
  if (verdict?.kind === 'unneeded') return 'Not needed, in any `#if` branch';
  if (verdict?.kind !== 'kept') return undefined;
  if (relying.length === 0) return prose(capitalized(describeKept(verdict)));
  const files = some(
    relying.map((other) => fileLink(session, other, other.name)),
    'relying',
  );
  const lead = `Not used here, but ${files} ${relying.length === 1 ? 'relies' : 'rely'} on it`;
  return isMovable ? `${lead}. A quick fix moves it there.` : lead;
}
