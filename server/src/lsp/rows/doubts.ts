import { commonDoubts } from '../../core/features/build/unit-doubts';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import { countOf, printable } from '../../core/text';
import type { List, Row } from '../../protocol';

export function doubtList(map: IncludeMap, file: File | undefined): List {
  const rows = commonDoubts(map, file).flatMap(({ text, advice, units }): Row[] => [
    {
      label: printable(text),
      description: countOf(units, 'unit'),
      tooltip: printable(text),
      icon: 'warning',
    },
    { label: advice, tooltip: advice, icon: 'lightbulb' },
  ]);
  const whenEmpty = map.build
    ? 'Every unit is exact.'
    : 'There is no build configuration, so includes are guessed.';
  return {
    title: printable(file ? `Why the units of ${file.name} are not exact` : 'Why units are not exact'),
    message: rows.length > 0 ? 'The most common reason comes first.' : whenEmpty,
    rows,
  };
}
