import { groupBy } from '../../core/collections';
import { type Move, MovedFileSystem } from '../../core/features/move/moved-file-system';
import { type Hazard, HAZARD_KINDS, type HazardKind } from '../../core/features/move/outcomes';
import { basename } from '../../core/files/paths';
import type { IncludeMap } from '../../core/map/include-map';
import { countOf, printable } from '../../core/text';
import type { List, Row } from '../../protocol';
import { lineStart, uriOfPath } from '../uris';
import { details, heading } from './row';

const HEADINGS: Record<HazardKind, string> = {
  line: 'Could not be edited',
  guess: 'Probably mean it, but were left unticked',
  build: 'Build files',
  link: 'Symbolic links',
  outside: 'In files that are excluded or not C',
  unseen: 'Could not be read',
  computed: 'Named by a macro',
  generated: 'Generated files',
  doubt: 'May mean it',
};

/** Its rows lead to the files where they are after the moves. */
export function moveReport(map: IncludeMap, moves: readonly Move[], hazards: readonly Hazard[]): List {
  const disk = new MovedFileSystem(map.tree.fileSystem, moves);
  const rowOf = ({ file, line, spelling, reason }: Hazard): Row => {
    const after = disk.pathAfter(file.path);
    const path = map.layout.visiblePath(after === file.path ? file : map.tree.fileNode(after));
    const place = map.layout.labelOfPath(path) + (line === undefined ? '' : `:${line + 1}`);
    const remark = spelling ? `${spelling}: ${reason}` : reason;
    const uri = uriOfPath(path);
    return {
      label: printable(basename(place)),
      description: details(spelling, reason),
      tooltip: [place, remark].map(printable).join('\n'),
      text: printable(`${place}: ${remark}`),
      uri,
      icon: 'file',
      location: line === undefined ? undefined : { uri, range: lineStart(line) },
    };
  };
  const byKind = groupBy(hazards, ({ kind }) => kind);
  return {
    title: printable(
      `What moving ${moves.length === 1 ? basename(moves[0]!.from) : countOf(moves.length, 'file')} may break`,
    ),
    message: 'These were not edited. Check each one.',
    rows: HAZARD_KINDS.flatMap((kind) => {
      const own = byKind.get(kind);
      return own ? [heading(HEADINGS[kind]), ...own.map(rowOf)] : [];
    }),
  };
}
