import { describeKept } from '../../core/features/unneeded/excuses';
import { type Purpose, purposeOf } from '../../core/features/unneeded/purpose';
import { finish } from '../../core/task';
import type { Answer } from '../output';
import type { Session } from '../session';
import { placeOf } from './places';

export function usesAnswer(session: Session, path: string): Answer {
  const { map } = session;
  const lines = map
    .includesOf(session.mappedFile(path))
    .filter(({ state }) => state !== 'dead')
    .map((include) => ({ include, ...finish(purposeOf(map, include)) }));
  const describe = ({ names, verdict, relying }: Purpose): string => {
    if (verdict?.kind === 'unneeded') return 'not needed';
    if (verdict?.kind !== 'kept')
      return names.map(({ name }) => name).join(', ') || 'used in another configuration';
    return relying.length > 0
      ? `not used here, but relied on by ${session.labels(relying).join(', ')}`
      : describeKept(verdict);
  };
  return {
    json: () => ({
      includes: lines.map(({ include, names }) => ({
        line: include.line + 1,
        name: include.name.text,
        names: names.map(({ name }) => name),
      })),
      kept: lines.flatMap(({ include, verdict, relying }) =>
        verdict?.kind === 'kept'
          ? { line: include.line + 1, reason: verdict.reason, relying: session.labels(relying) }
          : [],
      ),
    }),
    text: () =>
      lines.map((line) => `${placeOf(map, line.include)}: ${line.include.name.spelling}: ${describe(line)}`),
  };
}
