import { sharedDepth } from '../../core/files/nodes';
import { tellingPart } from '../../core/queries/telling';
import { printable } from '../../core/text';
import type { List, ListQueryOf } from '../../protocol';
import { details } from './row';
import type { Session } from '../session';
import { uriOf } from '../uris';

/** The folders from which the name on a line leads to a file, the nearest first. */
export function searchFolderList(session: Session, { uri, line }: ListQueryOf<'searchFolders'>): List {
  const { map } = session;
  const include = session.includesOf(uri).find((each) => each.line === line);
  const matches = include ? map.namesakes.matches(include.name, true) : [];
  const nearness = ({ root }: (typeof matches)[number]): number => sharedDepth(root, include!.file.folder);
  return {
    title: 'Add a Search Folder',
    message: 'It applies to all the files of the workspace folder',
    rows: matches
      .toSorted((a, b) => nearness(b) - nearness(a))
      .map(({ root, file }) => ({
        label: printable(map.layout.label(root)),
        description: details(tellingPart(map, file)),
        uri: uriOf(map, root),
        icon: 'folder',
      })),
  };
}
