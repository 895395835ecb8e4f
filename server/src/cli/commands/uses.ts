import { indirectsOf } from '../../core/features/indirect/indirect';
import { reliantsOf } from '../../core/features/trim/step';
import { cutOfLine } from '../../core/features/trim/trim';
import { purposeOf } from '../../core/features/unneeded/purpose';
import { byPath } from '../../core/files/nodes';
import { describeKept } from '../../core/symbols/fixed-lines';
import { finish } from '../../core/task';
import { type Answer, plainPath } from '../output';
import type { Session } from '../session';
import { placeOf } from './places';

export function usesAnswer(session: Session, path: string): Answer {
  const { map, workspace } = session;
  const file = session.mappedFile(path);
  const lines = map
    .includesOf(file)
    .filter(({ state }) => state !== 'dead')
    .map((include) => {
      const { names, verdict } = finish(purposeOf(map, include));
      const cut =
        verdict?.kind === 'kept' && verdict.isForIncluders
          ? finish(cutOfLine(map, workspace.configurations.rules, include))
          : undefined;
      return { include, names, verdict, relying: cut && 'kind' in cut ? reliantsOf(cut).sort(byPath) : [] };
    });
  const indirect = finish(indirectsOf(map, file));
  const describe = ({ names, verdict, relying }: (typeof lines)[number]): string => {
    if (verdict?.kind === 'unneeded') return 'not needed';
    if (verdict?.kind !== 'kept') return names.map(({ name }) => name).join(', ');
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
      indirect: indirect.flatMap(({ line: { link, name: header }, names, through }) =>
        names.map(({ name, startLine }) => ({
          name,
          line: startLine + 1,
          declaredIn: link.targets[0] ? map.label(link.targets[0].file) : header.text,
          through: through.name.text,
        })),
      ),
    }),
    text: () => [
      ...lines.map(
        (line) => `${placeOf(map, line.include)}: ${line.include.name.spelling}: ${describe(line)}`,
      ),
      ...indirect.map(
        ({ line, names, through }) =>
          `${plainPath(map.label(file))}:${names[0]!.startLine + 1}: ${line.name.spelling}, only through ${through.name.text}: ${names.map(({ name }) => name).join(', ')}`,
      ),
    ],
  };
}
