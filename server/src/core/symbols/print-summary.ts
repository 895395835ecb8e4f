import { distinct } from '../collections';
import type { Place, Summary } from './summary';
import { Need } from './summary';
import { isTagKey, type Vocabulary } from './text/vocabulary';

const KINDS = ['macro', 'undef', 'type', 'value', 'body', 'tag', 'possibly'];
const NEEDS = ['names', 'tests', 'expands', 'defines', 'needs', 'uses', 'needs whole', 'may use', 'holds'];

/**
 * For tests and for debugging. `?` marks what the build does not take, and brackets what another file's macro
 * brings up. A line of dashes stands for each include.
 */
export function printSummary({ segments, unparsed }: Summary, vocabulary: Vocabulary): string {
  const spell = (key: number, { isTaken }: Pick<Place, 'isTaken'>): string =>
    `${isTagKey(key) ? 'tag ' : ''}${vocabulary.textOfKey(key)}${isTaken ? '' : '?'}`;
  const row = (title: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${title}: ${distinct(names).join(', ')}`] : [];
  const printed = segments.map(({ declarations, uses, mayUse, effect, featureMacro }) => [
    ...KINDS.flatMap((title, kind) =>
      row(
        title,
        declarations
          .filter((each) => each.kind === kind)
          .map((each) => spell(each.key, each).replace('tag ', '')),
      ),
    ),
    ...NEEDS.flatMap((title, need) =>
      row(title, [
        ...uses
          .filter((use) => use.need === need)
          .map((use) => (use.isOwn ? spell(use.key, use) : `[${spell(use.key, use)}]`)),
        ...(need === Need.Possibly ? Array.from(mayUse, (key) => `[${spell(key, { isTaken: false })}]`) : []),
      ]),
    ),
    ...row('feature', featureMacro === undefined ? [] : [vocabulary.textOf(featureMacro)]),
    ...row('effect', effect ? [effect.text] : []),
  ]);
  const lines = printed.flatMap((rows, index) => (index > 0 ? ['---', ...rows] : rows));
  return [
    ...lines,
    ...row('unparsed', unparsed ? [`offset ${unparsed.offset}${unparsed.isTaken ? '' : '?'}`] : []),
  ].join('\n');
}
