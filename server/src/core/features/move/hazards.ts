/** What a move may break besides the lines that the map knows. */
import { groupBy, NONE } from '../../collections';
import { prefersOwnHeader } from '../../context/other-builds';
import {
  absentEntry,
  absentNaming,
  failedSearchOf,
  OUTSIDE_CHECKOUT,
  type Unread,
  unreadIncluders,
} from '../../context/unseen';
import { isBuildFile } from '../../files/build-files';
import { extensionOf, kindByExtension } from '../../files/file-kinds';
import { type Entry, type File, type Folder, type OtherEntry, sharedDepth } from '../../files/nodes';
import { dirname, isWithin } from '../../files/paths';
import type { IncludeMap } from '../../map/include-map';
import type { Task } from '../../task';
import { isIncludeLine, lastWordOf, mayName, type Mention, mentionFinder } from '../../texts/mentions';
import { otherTexts, searchLimitOf } from '../../texts/other-files';
import type { Move, MovedFileSystem } from './moved-file-system';
import type { Hazard } from './outcomes';

const SCRIPTS = new Set('sh bash bat ps1 py pl yml yaml json toml xml pdsc in spec rs zig go'.split(' '));

export function brokenLinks(map: IncludeMap, disk: MovedFileSystem, links: readonly OtherEntry[]): Hazard[] {
  const { fileSystem } = map.tree;
  return links.flatMap((link): Hazard[] => {
    const target = fileSystem.realPath(link.path);
    if (target === undefined || disk.realPath(disk.pathAfter(link.path)) === disk.pathAfter(target))
      return [];
    const name = fileSystem.readLink(link.path) ?? target;
    const reason = `the symbolic link will no longer lead to what is now ${map.layout.labelOfPath(target)}`;
    return [{ kind: 'link', file: link, line: undefined, name, spelling: name, reason }];
  });
}

/** The files that we could not read, and those outside a sparse checkout that name what moves or are part of it. */
export function unseenIncluders(map: IncludeMap, disk: MovedFileSystem, entries: readonly Entry[]): Hazard[] {
  const moved = entries.filter((entry): entry is File => entry.kind === 'file' && disk.moves(entry));
  const isCode = moved.some((file) => map.isMember(file) || map.kindOf(file));
  const namings = moved.flatMap((file) =>
    absentNaming(map, file).flatMap(({ entry, mention: { text }, mayInclude }): Hazard[] => {
      const reason = `the file ${OUTSIDE_CHECKOUT}, and may mean ${map.label(file)}`;
      const matters = mayInclude || isBuildFile(entry.name);
      return matters
        ? [{ kind: 'unseen', file: entry, line: undefined, name: text, spelling: text, reason }]
        : [];
    }),
  );
  const leftBehind = map.unseen.absent
    .filter(({ path }) => disk.pathAfter(path) !== path)
    .map(({ path }) =>
      hazardOfFile(absentEntry(map, path), `it ${OUTSIDE_CHECKOUT}, and does not move with its folder`),
    );
  return [...(isCode ? unreadIncluders(map).map(hazardOfUnread) : NONE), ...namings, ...leftBehind];
}

function hazardOfUnread({ entry, reason }: Unread): Hazard {
  return hazardOfFile(entry, `it ${reason}, and may name what moves`);
}

function hazardOfFile(file: Entry, reason: string): Hazard {
  return { kind: 'unseen', file, line: undefined, name: '', spelling: '', reason };
}

/** The lines of build files and scripts that name a moved path, and the includes of files that are not in the map. */
export function* namingFiles(
  map: IncludeMap,
  disk: MovedFileSystem,
  moves: readonly Move[],
  entries: readonly Entry[],
): Task<Hazard[]> {
  const paths = new Set(moves.map(({ from }) => from));
  const words = new Set(entries.filter(({ path }) => paths.has(path)).flatMap(({ name }) => wordsFor(name)));
  const headers = entries.filter(
    (entry) => entry.kind === 'file' && disk.moves(entry) && map.kindOf(entry) === 'header',
  );
  const subjects = groupBy(
    entries.flatMap((entry) => wordsFor(entry.name).map((word) => ({ word, entry }))),
    ({ word }) => word,
  );
  const find = mentionFinder([...words, ...headers.map(({ name }) => `.${extensionOf(name)}`), '..']);
  const hazards: Hazard[] = [];
  for (const file of words.size === 0 ? NONE : otherTexts(map, entries)) {
    const isBuilding = tellsTheBuild(map, file);
    const lines = new Set(map.includesOf(file).map(({ line }) => line));
    for (const mention of map.texts.read(file, find, searchLimitOf(file)) ?? NONE) {
      const isInclude = isIncludeLine(mention);
      if (lines.has(mention.line) || (!isInclude && !isBuilding)) continue;
      const named = (subjects.get(mention.steps.at(-1)!) ?? NONE).map(({ entry }) => entry);
      const reason = isInclude
        ? whyIncludeBreaks(map, disk, file, mention, named)
        : whyPathBreaks(map, disk, paths, file, mention, named);
      if (reason === undefined) continue;
      const { line, text } = mention;
      lines.add(line);
      hazards.push({ kind: isInclude ? 'outside' : 'build', file, line, name: text, spelling: text, reason });
    }
    if (isBuilding || headers.length > 0) hazards.push(...failedSearchOf(map, file).map(hazardOfUnread));
    yield;
  }
  return hazards;
}

/** A Makefile often names a source by its object file. */
function wordsFor(name: string): string[] {
  const word = lastWordOf(name);
  return word === '' ? [] : kindByExtension(name) === 'source' ? [word, word.replace(/[^.]+$/, 'o')] : [word];
}

/** A build writes its database and the files in its own folder anew. */
function tellsTheBuild(map: IncludeMap, file: File): boolean {
  const isGenerated = file.name === 'compile_commands.json' || map.records.peek(file)?.role.ignored;
  return !isGenerated && (isBuildFile(file.name) || SCRIPTS.has(extensionOf(file.name).toLowerCase()));
}

function whyIncludeBreaks(
  map: IncludeMap,
  disk: MovedFileSystem,
  file: File,
  mention: Mention,
  named: readonly Entry[],
): string | undefined {
  const headers = named.filter(
    (entry): entry is File => entry.kind === 'file' && mayName(mention, map.layout.label(entry)),
  );
  const header = headers.find(
    (each) => disk.moves(each) && !headers.some((own) => prefersOwnHeader(map, file, own, each)),
  );
  return header && `it may mean ${map.layout.label(header)}, in a file whose includes are not in the map`;
}

/** Of the files or folders that a path in a build file could mean, it is taken for those nearest to that file. */
function whyPathBreaks(
  map: IncludeMap,
  disk: MovedFileSystem,
  moved: ReadonlySet<string>,
  file: File,
  mention: Mention,
  named: readonly Entry[],
): string | undefined {
  if (mention.text === '..')
    return disk.moves(file) && changesParent(disk, file, moved)
      ? 'the file moves, and names paths from where it is'
      : undefined;
  const isBareWord = !/[/\\.]/.test(mention.text);
  const label = (entry: Entry): string =>
    map.layout.label(entry).replace(/(?<=\.)[^./]+$/, (own) => (mention.text.endsWith('.o') ? 'o' : own));
  const possible = named.filter(
    (entry) => mayName(mention, label(entry)) && (!isBareWord || holderOf(entry).contains(file.folder)),
  );
  const nearness = (entry: Entry): number => sharedDepth(holderOf(entry), file.folder);
  const nearest = possible.reduce((depth, entry) => Math.max(depth, nearness(entry)), -1);
  const subject = possible.find((entry) => moved.has(entry.path) && nearness(entry) === nearest);
  return subject && `the build may name ${map.layout.label(subject)} here`;
}

/** A folder that only changes its name keeps what is above it. */
function changesParent(disk: MovedFileSystem, file: File, moved: ReadonlySet<string>): boolean {
  const top = [...moved].find((path) => isWithin(path, file.path))!;
  return dirname(disk.pathAfter(top)) !== dirname(top);
}

function holderOf(entry: Entry): Folder {
  return entry.kind === 'folder' ? (entry.parent ?? entry) : entry.folder;
}
