import { commonDoubts } from '../../core/features/build/unit-doubts';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import { countUnits } from '../../core/map/short-labels';
import { printable } from '../../core/text';
import type { List, Row } from '../../protocol';
import { describeFile } from '../phrases';

export function doubtList(map: IncludeMap, file: File | undefined): List {
  const rows = commonDoubts(map, file).flatMap(({ text, advice, units }): Row[] => [
    {
      label: printable(text),
      description: countUnits(map, units),
      tooltip: printable(text),
      icon: 'warning',
    },
    { label: advice, tooltip: advice, icon: 'lightbulb' },
  ]);
  const whenEmpty = map.build
    ? 'Nothing: every source is read as the compiler reads it.'
    : 'No build is known, so search paths are guessed.';
  return {
    title: printable(
      `What is not known about ${file ? `the sources that read ${describeFile(map, file)}` : 'the build'}`,
    ),
    message: rows.length > 0 ? "Answers about these sources may differ from the compiler's." : whenEmpty,
    rows,
  };
}
