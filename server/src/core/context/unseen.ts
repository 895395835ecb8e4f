/** The files that we could not read. Any of them may include a header, so they count against edits and "unused". */
import { distinct, NONE } from '../collections';
import { extensionOf, INCLUDED_EXTENSIONS, kindByExtension } from '../files/file-kinds';
import { byPath, type Entry, type File, type OtherEntry } from '../files/nodes';
import { basename, childPath, dirname, normalize } from '../files/paths';
import type { IncludeMap } from '../map/include-map';
import { query } from '../map/memos';
import { ANY_FILE } from '../map/unseen';
import { endsWithName, type HeaderName } from '../resolve/header-name';
import type { Found, Searcher } from '../resolve/searcher';
import { NOT_TEXT } from '../scan/encoding';
import { countOf } from '../text';
import { isIncludeLine, lastWordOf, mayName, type Mention } from '../texts/mentions';

/** A file or folder whose text is not known. */
export interface Unread {
  readonly entry: Entry;
  /** It goes on from the name: "could not be read (permission denied)". */
  readonly reason: string;
}

export const OUTSIDE_CHECKOUT = 'is outside the sparse checkout';

/** The C files, and the folders, that may include anything. */
export const unreadIncluders = query(['links', 'files'], (map: IncludeMap): readonly Unread[] => {
  const files = map.records
    .members()
    .flatMap(({ file, scan: { problem = NOT_TEXT } }) =>
      problem !== NOT_TEXT && map.isWorkspaceFile(file) ? unreadable(file, problem) : [],
    );
  const folders = [...map.unseen.folders].flatMap((folder) => {
    const cause = map.tree.failureToList(folder);
    return cause === undefined ? [] : unreadable(folder, cause);
  });
  const lacking = map.unseen.absent.filter(({ path, mentions }) => !mentions && mayMatter(basename(path)));
  const absent = distinct(lacking.map(({ path }) => outermostAbsent(map, path))).map((path) => ({
    entry: absentEntry(map, path),
    reason: OUTSIDE_CHECKOUT,
  }));
  return [...files, ...folders, ...absent].sort((a, b) => byPath(a.entry, b.entry));
});

/** Of a file that is not C, after a search of its text came to nothing. Excluding it says that it does not matter. */
export function failedSearchOf(map: IncludeMap, file: File): Unread[] {
  const cause = map.records.peek(file)?.role.inWorkspace ? map.texts.failureOf(file) : undefined;
  return cause === undefined || map.scanOf(file).problem !== undefined ? [] : [unreadable(file, cause)];
}

export interface AbsentNaming {
  readonly entry: OtherEntry;
  readonly mention: Mention;
  /** It is C, or the path stands in an include line. */
  readonly mayInclude: boolean;
}

/** The files outside a sparse checkout whose text, as git has it, may name the file. */
export function absentNaming(map: IncludeMap, file: File): AbsentNaming[] {
  const namings: AbsentNaming[] = [];
  if (map.unseen.absent.length === 0) return namings;
  // Only the usual endings were searched for, so a file with another one may be named by any C file.
  const isSought = INCLUDED_EXTENSIONS.includes(extensionOf(file.name).toLowerCase());
  const includer = isSought
    ? undefined
    : map.unseen.absent.find(({ path }) => kindByExtension(basename(path)));
  if (includer && (map.kindOf(file) === 'header' || map.isIncluded(file))) {
    const mention = { line: 0, steps: [], text: file.name, lead: '' };
    namings.push({ entry: absentEntry(map, includer.path), mention, mayInclude: true });
  }
  for (const name of [file, ...map.filesByName.linksTo(file)]) {
    for (const [mention, holders] of map.unseen.mentionsOf(lastWordOf(name.name))) {
      for (const { path } of mayName(mention, map.layout.label(name)) ? holders : NONE) {
        const mayInclude = isIncludeLine(mention) || kindByExtension(basename(path)) !== undefined;
        namings.push({ entry: absentEntry(map, path), mention, mayInclude });
      }
    }
  }
  return namings;
}

/** Whether a full checkout may give the name another file than the one that is found here. */
export function mayMeanAbsent(
  map: IncludeMap,
  name: HeaderName,
  searcher: Searcher | undefined,
  found: Found | undefined,
): boolean {
  const absent = map.unseen.absentNamed(name.key).filter(({ path }) => endsWithName(path, name));
  // A bare name such as "board.h" may be another board's own, on a search path that we do not know.
  if (absent.length === 0 || !found || name.steps.length === 1) return absent.length > 0;
  const places = searcher!.searchPath.folders.map(({ path }) => normalize(childPath(path, name.text)));
  return absent.some(({ path }) => places.includes(path));
}

/** "x.c could not be read (permission denied)", and how many more there are. */
export function describeUnread(map: IncludeMap, [first, ...others]: readonly Unread[]): string | undefined {
  const more = others.length > 0 ? `, like ${countOf(others.length, 'other')}` : '';
  return first && `${map.layout.label(first.entry)} ${first.reason}${more}`;
}

/** For a list of sources: a sentence on each kind of file that it cannot have. */
export function unseenSources(map: IncludeMap): string[] {
  const absent = map.unseen.absent.filter(({ path }) => mayMatter(basename(path)));
  const unread = unreadIncluders(map).filter(({ reason }) => reason !== OUTSIDE_CHECKOUT);
  return [
    unread,
    absent.map(({ path }) => ({ entry: absentEntry(map, path), reason: OUTSIDE_CHECKOUT })),
  ].flatMap((group) =>
    group.length > 0 ? `${describeUnread(map, group)}, so sources may be missing from this list` : [],
  );
}

export function absentEntry({ tree }: IncludeMap, path: string): OtherEntry {
  return { kind: 'special', folder: tree.folderNode(dirname(path)), name: basename(path), path };
}

function unreadable(entry: Entry, cause: string): Unread {
  return { entry, reason: `could not be read (${cause})` };
}

function mayMatter(name: string): boolean {
  return (
    name === ANY_FILE ||
    kindByExtension(name) !== undefined ||
    INCLUDED_EXTENSIONS.includes(extensionOf(name))
  );
}

/** One name for all the files of a folder that is left out whole. */
function outermostAbsent(map: IncludeMap, path: string): string {
  return map.tree.folderAt(dirname(path)) ? path : outermostAbsent(map, dirname(path));
}
