import { sharedDepth } from '../../core/files/nodes';
import { tellingPart } from '../../core/map/short-labels';
import { printable } from '../../core/text';
import type { List, ListQueryOf } from '../../protocol';
import type { Session } from '../session';
import { uriOf } from '../uris';
import { details } from './row';

/** The folders from which the name on a line leads to a file, the nearest first. */
export function searchFolderList(session: Session, { uri, line }: ListQueryOf<'searchFolders'>): List {
  const { map } = session;
  const include = session.includesOf(uri).find((each) => each.line === line);
  const matches = include ? map.filesByName.matches(include.name, true) : [];
  const nearness = ({ searchFolder }: (typeof matches)[number]): number =>
    sharedDepth(searchFolder, include!.file.folder);
  return {
    title: printable(
      !include
        ? 'Add a Search Folder'
        : matches.length > 0
          ? `Which ${include.name.text} is meant?`
          : `Where is ${include.name.text}?`,
    ),
    message: 'A folder that you pick is searched first, for every file',
    rows: matches
      .toSorted((a, b) => nearness(b) - nearness(a))
      .map(({ searchFolder, file }) => ({
        label: printable(map.layout.label(searchFolder)),
        description: details(tellingPart(map, file)),
        uri: uriOf(map, searchFolder),
        icon: 'folder',
      })),
  };
}
