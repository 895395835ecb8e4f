import { distinct } from '../../core/collections';
import { affectedSources } from '../../core/features/affected/affected';
import type { Changes } from '../../core/features/affected/changes';
import type { File } from '../../core/files/nodes';
import { basename } from '../../core/files/paths';
import { capitalized, countOf, printable } from '../../core/text';
import type { List, ListQueryOf, Row } from '../../protocol';
import { changesSince } from '../../workspace/git/changes';
import { describeBasis, describeFile } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { fileRow, heading, sortedFileRows } from './row';

export async function affectedList(
  session: Session,
  { uri, since }: ListQueryOf<'affected'>,
  request: Request,
): Promise<List> {
  const { map } = session;
  const file = uri === undefined ? undefined : session.requiredFile(uri);
  const changes: Changes = file
    ? { files: [file], deleted: [] }
    : withUnsaved(await changesSince(session.workspace, since), session.unsavedFiles);
  const { sources, likely, unjudged, caveats, basis } = await request.run(affectedSources(map, changes));
  const isLikely = new Set(likely);
  const others = sources.filter((source) => !isLikely.has(source));
  const isPlain = others.length + unjudged.length === 0;
  const section = async (label: string, files: readonly File[]): Promise<Row[]> => [
    ...(isPlain || files.length === 0 ? [] : [heading(label)]),
    ...(await request.run(sortedFileRows(map, files))),
  ];
  const buildFiles = unjudged.map((path): Row => {
    const changed = map.tree.fileAt(path);
    return changed
      ? fileRow(map, changed)
      : { label: printable(basename(path)), description: 'deleted', icon: 'trash' };
  });
  const cause =
    (file && describeFile(map, file)) ??
    (since === undefined ? 'the uncommitted changes' : `the changes since ${since}`);
  const count =
    others.length > 0 ? `up to ${countOf(sources.length, 'source')}` : countOf(sources.length, 'source');
  return {
    title: printable(capitalized(`${count} affected by ${cause}`)),
    rows: [
      ...(buildFiles.length > 0
        ? [heading('These build files changed, and may rebuild more'), ...buildFiles]
        : []),
      ...(await section(others.length > 0 ? 'Likely' : 'Sources', likely)),
      ...(await section('Only if an include means another file of its name', others)),
    ],
    message: printable(
      [describeBasis(basis), ...caveats.map((caveat) => `${capitalized(caveat)}.`)].join(' '),
    ),
  };
}

/** Git sees only the disk. */
function withUnsaved(changes: Changes, unsaved: readonly File[]): Changes {
  return { ...changes, files: distinct([...changes.files, ...unsaved]) };
}
