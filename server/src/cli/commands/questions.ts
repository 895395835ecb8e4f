import { allCosts } from '../../core/queries/cost';
import { cycles } from '../../core/queries/cycles';
import { basisOf, type Scope } from '../../core/queries/reach';
import { lineage, why } from '../../core/queries/why';
import { finish } from '../../core/task';
import { countOf, formatBytes } from '../../core/text';
import { type Answer, tell } from '../output';
import type { Session } from '../session';
import { firstRows } from './lists';
import { hopJson, hopText } from './places';

export function whyAnswer(session: Session, first: string, second: string | undefined, scope: Scope): Answer {
  const { map } = session;
  const { chain, gateways, basis } = finish(
    second === undefined
      ? lineage(map, session.file(first), scope)
      : why(map, session.mappedFile(first), session.file(second), scope),
  );
  session.tellBasis(basis);
  const text = (): string[] => {
    if (chain.length === 0)
      return [second === undefined ? `No source includes ${first}.` : `${first} does not include ${second}.`];
    const heading = `To cut it off, ${gateways.length === 1 ? 'this include' : `all ${gateways.length} of these includes`} must go:`;
    return [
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

export function cyclesAnswer(session: Session, scope: Scope): Answer {
  const { map } = session;
  const found = finish(cycles(map, scope));
  const basis = basisOf(map, scope);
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
        `Cycle of ${countOf(chain.length, 'file')}${files.length > chain.length ? `, in a tangle of ${files.length}` : ''}:`,
        ...chain.map((hop) => `  ${hopText(map, hop)}`),
      ]),
  };
}

export function costAnswer(session: Session, limit: number | undefined): Answer {
  const { map } = session;
  const costs = finish(allCosts(map));
  const basis = basisOf(map);
  session.tellBasis(basis);
  return {
    json: () => ({
      includes: costs
        .slice(0, limit)
        .map((cost) => ({ ...hopJson(map, cost), addedBytes: cost.addedBytes, units: cost.units })),
      basis,
    }),
    text() {
      tell('note: a cost is a size, not a claim that the include is unneeded');
      return firstRows(costs, limit).map(
        (cost) =>
          `${formatBytes(cost.addedBytes).padStart(8)} ${countOf(cost.units, 'unit').padStart(12)}  ${hopText(map, cost)}`,
      );
    },
  };
}
