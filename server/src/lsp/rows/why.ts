import { explain, likelierThan } from '../../core/features/why/why';
import type { Task } from '../../core/task';
import { printable } from '../../core/text';
import type { List, ListQueryOf } from '../../protocol';
import { describeBasis, describeFile } from '../phrases';
import type { Session } from '../session';
import { heading, hopRow } from './row';

export function* whyList(session: Session, query: ListQueryOf<'why'>): Task<List> {
  const { map, context } = session;
  const [from, to] = [
    query.from === undefined ? undefined : session.requiredFile(query.from),
    session.requiredFile(query.to),
  ];
  const forwards = yield* explain(context, from, to);
  // People pick the two files in either order.
  const { chain, gateways, basis } =
    forwards.chain.length === 0 && from ? yield* explain(context, to, from) : forwards;
  if (chain.length === 0) {
    const message = from
      ? `Neither of ${from.name} and ${to.name} includes the other.`
      : `No source includes ${to.name}.`;
    return {
      title: printable(`Why ${describeFile(map, to)} is included`),
      rows: [],
      message: printable(message),
    };
  }
  const [first, last] = [chain[0]!.include.file, chain.at(-1)!.file];
  const verb = chain.some(likelierThan)
    ? 'probably does not include'
    : chain.some(({ doubtful }) => doubtful)
      ? 'may include'
      : 'includes';
  const written = map.build
    ? 'This build does not, but another #if branch or another build may.'
    : describeBasis(basis);
  return {
    title: printable(`Why ${describeFile(map, first)} ${verb} ${describeFile(map, last)}`),
    message: basis === 'build' ? describeBasis(basis) : written,
    rows: [
      heading('Chain'),
      ...chain.map((hop) => hopRow(map, hop)),
      heading(
        gateways.length === 1 ? 'To stop it, remove this line' : 'To stop it, remove all of these lines',
      ),
      ...gateways.map((hop) => hopRow(map, hop)),
    ],
  };
}
