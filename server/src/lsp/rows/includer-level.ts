import { type Candidate, Reason } from '../../core/context/candidates';
import type { IncludeContext } from '../../core/context/context';
import { hasNeighbours, includingLines } from '../../core/features/neighbours/neighbours';
import type { File } from '../../core/files/nodes';
import { query } from '../../core/map/memos';
import { countOf, printable } from '../../core/text';
import type { Row } from '../../protocol';
import { groupedRows } from './parts';
import { includeRow } from './row';
import type { Trail } from './trail';

/** More possible includers than this would bury the others, and get a row of their own. */
const MOST_MIXED = 5;

/** Remembered, since each folder that is opened under a popular header asks again. */
const sortedLines = query(['links'], (context: IncludeContext, file: File) => {
  const all = includingLines(context, file);
  const isSure = ({ reason }: Candidate): boolean => reason === Reason.Target;
  return { all, certain: all.filter(isSure), possible: all.filter((line) => !isSure(line)) };
});

/** The lines that include one file of the tree. */
export class IncluderLevel {
  /** `lastResort` stands in when no line is known to include the file. */
  constructor(
    private readonly trail: Trail,
    private readonly lastResort: readonly Candidate[],
  ) {}

  rows(): Row[] {
    const { map, query } = this.trail;
    const { all, certain, possible } = sortedLines(this.trail.context, this.trail.file);
    const standApart = possible.length > MOST_MIXED && certain.length > 0;
    const rows = groupedRows(map, query, {
      items: query.onlyPossible ? possible : standApart ? certain : all.length > 0 ? all : this.lastResort,
      rowOf: (item) => this.rowOf(item),
      fileOf: ({ include }) => include.file,
      tieBreak: (a, b) => a.include.line - b.include.line,
    });
    if (!standApart || query.onlyPossible || query.part) return rows;
    const tooltip = `Lines that could mean this ${this.trail.file.name}, but are no likelier to than to mean another`;
    const children = { ...query, onlyPossible: true };
    return [
      ...rows,
      {
        label: 'May include it',
        description: countOf(possible.length, 'line'),
        tooltip: printable(tooltip),
        icon: 'question',
        children,
      },
    ];
  }

  private rowOf({ include, reason }: Candidate): Row {
    const { trail } = this;
    const { map, context } = trail;
    const where = reason === Reason.OtherBuild ? ' in another build' : '';
    const doubt = reason === Reason.Target ? undefined : `may include it${where}`;
    const { file } = include;
    const isCyclic = trail.files.includes(file);
    const row = includeRow(map, include, file, { note: isCyclic && 'cycle', doubt });
    if (isCyclic) return { ...row, icon: 'sync' };
    const goesOn = hasNeighbours(context, file, 'includers');
    return { ...row, children: goesOn ? trail.below(file) : undefined };
  }
}
