/** `// IWYU pragma: private, include "api.h"` tells users which header to include in the place of its own. */
import { NONE } from '../../collections';
import { candidates } from '../../context/candidates';
import { workspaceContext } from '../../context/context';
import { linkFrom } from '../../context/other-paths';
import type { IncludeMap } from '../../map/include-map';
import { type Include, lineAt } from '../../map/records';
import { findPublicNames } from '../../scan/probes';
import type { Task } from '../../task';
import type { MovedFileSystem } from './moved-file-system';

/** The pragmas that name a header which moves. One in a header that moves stays, as it is written for other files. */
export function* publicNamesOfMoved(map: IncludeMap, disk: MovedFileSystem): Task<Include[]> {
  const lines: Include[] = [];
  for (const file of map.files()) {
    const mayHave = map.macrosOf(file)?.mayNameHeader;
    for (const found of (mayHave && map.texts.digest(file, findPublicNames)) || NONE) {
      const line = lineAt(file, 'pragma', found);
      line.link = linkFrom(map, line, file.folder);
      if (candidates(line, workspaceContext(map)).some((candidate) => disk.moves(candidate.file)))
        lines.push(line);
    }
    yield;
  }
  return lines;
}
