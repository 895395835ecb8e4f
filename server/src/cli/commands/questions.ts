import { workspaceContext } from '../../core/context/context';
import { allCosts } from '../../core/features/cost/cost';
import { cycles } from '../../core/features/cycles/cycles';
import { likelierThan, lineage, why } from '../../core/features/why/why';
import { countUnits } from '../../core/map/short-labels';
import { finish } from '../../core/task';
import { countOf, formatBytes } from '../../core/text';
import { type Answer, tell } from '../output';
import type { Session } from '../session';
import { firstRows } from './lists';
import { hopJson, hopText } from './places';

export function whyAnswer(session: Session, first: string, second: string | undefined): Answer {
  const { map, context } = session;
  const { chain, gateways, basis } = finish(
    second === undefined
      ? lineage(context, session.file(first))
      : why(context, session.mappedFile(first), session.file(second)),
  );
  session.tellBasis(basis);
  const text = (): string[] => {
    if (chain.length === 0)
      return [second === undefined ? `No source includes ${first}.` : `${first} does not include ${second}.`];
    const heading = `To stop it, remove ${gateways.length === 1 ? 'this line' : `all ${gateways.length} of these lines`}:`;
    const isUnlikely = chain.some(likelierThan);
    return [
      ...(isUnlikely
        ? [
            `${map.label(chain[0]!.include.file)} probably does not include ${map.label(chain.at(-1)!.file)}. If it does, it is like this:`,
          ]
        : []),
      ...chain.map((hop) => hopText(map, hop)),
      '',
      heading,
      ...gateways.map((hop) => hopText(map, hop)),
    ];
  };
  return {
    json: () => ({
      chain: chain.map((hop) => hopJson(map, hop)),
      gateways: gateways.map((hop) => hopJson(map, hop)),
      basis,
    }),
    text,
  };
}

export function cyclesAnswer(session: Session): Answer {
  const { map, context } = session;
  const found = finish(cycles(context));
  const { basis } = context;
  session.tellBasis(basis);
  return {
    json: () => ({
      cycles: found.map(({ files, chain }) => ({
        files: session.labels(files),
        chain: chain.map((hop) => hopJson(map, hop)),
      })),
      basis,
    }),
    text: () =>
      found.flatMap(({ files, chain }) => [
        `Cycle of ${countOf(chain.length, 'file')}${files.length > chain.length ? `, among ${files.length} that include each other (--json lists them)` : ''}:`,
        ...chain.map((hop) => `  ${hopText(map, hop)}`),
      ]),
  };
}

export function costAnswer(session: Session, limit: number | undefined): Answer {
  const { map, context } = session;
  const costs = finish(allCosts(context));
  const { basis } = workspaceContext(map, 'build');
  session.tellBasis(basis);
  return {
    json: () => ({
      includes: costs
        .slice(0, limit)
        .map((cost) => ({ ...hopJson(map, cost), addedBytes: cost.addedBytes, units: cost.units })),
      basis,
    }),
    text() {
      tell(
        'note: each size is what the sources read only because of that line; include-map unneeded lists the lines that can go',
      );
      return firstRows(costs, limit).map(
        (cost) =>
          `${formatBytes(cost.addedBytes).padStart(8)} ${countUnits(map, cost.units).padStart(14)}  ${hopText(map, cost)}`,
      );
    },
  };
}
