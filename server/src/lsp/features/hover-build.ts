/** The parts of a hover that speak of the build. */
import { outcomesByConfiguration } from '../../core/features/build/by-configuration';
import { commonDoubts } from '../../core/features/build/unit-doubts';
import type { Include } from '../../core/map/records';
import { tellingPath } from '../../core/map/short-labels';
import { capitalized, formatNumber } from '../../core/text';
import { ClientCommand } from '../../protocol';
import type { Session } from '../session';
import { code, commandLink, prose } from '../text';
import { uriOf } from '../uris';

const MOST_TARGETS = 3;
const MOST_NAMES = 2;
const MOST_DOUBTS = 2;

/** In which configurations the line is active, and where it leads in each if that differs. */
export function describeConfigurations({ map, options }: Session, include: Include): string | undefined {
  const outcomes = include.seenFrom ? [] : outcomesByConfiguration(map, include);
  const targets = outcomes.filter(({ result }) => typeof result !== 'string');
  const differs = targets.length > 1;
  if (targets.length > MOST_TARGETS) {
    const choose =
      options.extended && commandLink('See from a Source…', ClientCommand.viewFrom, uriOf(map, include.file));
    const count = targets.reduce((sum, { configurations }) => sum + configurations.length, 0);
    return [
      `Active in ${formatNumber(count)} configurations, with ${formatNumber(targets.length)} different targets`,
      choose,
    ]
      .filter(Boolean)
      .join(' · ');
  }
  const lines = outcomes.map(({ result, configurations }) => {
    const lead =
      typeof result === 'string' ? capitalized(result) : differs ? code(tellingPath(map, result)) : 'Active';
    const rest =
      configurations.length > MOST_NAMES
        ? ` and ${formatNumber(configurations.length - MOST_NAMES)} more`
        : '';
    return `${lead} in ${configurations.slice(0, MOST_NAMES).map(code).join(', ')}${rest}`;
  });
  return lines.join('  \n') || undefined;
}

/** Why the units that read the line's file are not exact. On a line that is certain, only that they are not. */
export function describeDoubts({ map, options }: Session, include: Include): string | undefined {
  const doubts = commonDoubts(map, include.file);
  if (doubts.length === 0 || include.state === 'dead') return undefined;
  const isCertain =
    include.state !== 'unknown' && (include.state === 'inactive' || include.link.targets.length > 0);
  const shown = doubts.slice(0, isCertain ? 1 : MOST_DOUBTS);
  const showAll =
    options.extended && commandLink('Show Doubts', ClientCommand.showDoubts, uriOf(map, include.file));
  const rest = [
    doubts.length > shown.length && `and ${formatNumber(doubts.length - shown.length)} more`,
    showAll,
  ].filter(Boolean);
  const lines = [
    ...shown.map(({ text, advice }) => prose(`${text} ${advice}`)),
    ...(rest.length > 0 ? [rest.join(' · ')] : []),
  ];
  const units = map.build!.unitsReading(include.file);
  const inexact = units.filter(({ exact }) => !exact).length;
  const share =
    inexact < units.length ? ` in ${formatNumber(inexact)} of ${formatNumber(units.length)} units` : '';
  return `**Not exact**${share}: ${lines.join('  \n')}`;
}
