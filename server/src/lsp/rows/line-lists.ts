/** The lists behind the counts of a hover. */
import { addedBy, contextOfFirstUnit } from '../../core/features/cost/added';
import { reliantsOf } from '../../core/features/trim/step';
import { cutOfLine } from '../../core/features/trim/trim';
import { purposeOf } from '../../core/features/unneeded/purpose';
import type { File } from '../../core/files/nodes';
import type { Task } from '../../core/task';
import { formatBytes, printable } from '../../core/text';
import type { List, ListQueryOf } from '../../protocol';
import { describeFile } from '../phrases';
import type { Session } from '../session';
import { rangeOf, uriOf } from '../uris';
import { fileRow, sortedFileRows } from './row';

export function* usesList(session: Session, query: ListQueryOf<'uses'>): Task<List> {
  const { map } = session;
  const include = session.requiredInclude(query);
  const { file, name, written = include } = include;
  const { names } = yield* purposeOf(map, written);
  return {
    title: printable(`What ${describeFile(map, file)} uses from ${name.text}`),
    rows: names.map((used) => ({
      label: printable(used.name),
      description: `line ${used.startLine + 1}`,
      icon: 'symbol-variable',
      location: { uri: uriOf(map, file), range: rangeOf(used) },
    })),
  };
}

export function* relyingList(session: Session, query: ListQueryOf<'relying'>): Task<List> {
  const { map } = session;
  const include = session.requiredInclude(query);
  const step = yield* cutOfLine(map, session.workspace.configurations.rules, include.written ?? include);
  return {
    title: printable(`What relies on ${describeFile(map, include.file)} for ${include.name.text}`),
    message:
      'kind' in step ? 'A quick fix on the line moves it into these files.' : `It stays: ${step.reason}.`,
    rows: yield* sortedFileRows(map, 'kind' in step ? reliantsOf(step) : []),
  };
}

export function* addedList(session: Session, query: ListQueryOf<'added'>): Task<List> {
  const { map } = session;
  const include = session.requiredInclude(query);
  const source = include.seenFrom ?? include.file;
  const { files } = yield* addedBy(contextOfFirstUnit(session.context, source), include);
  const sizeOf = (file: File): number => map.scanOf(file).size;
  return {
    title: printable(`What ${include.name.text} adds to ${describeFile(map, source)}`),
    message: 'Nothing else brings these in.',
    rows: files
      .toSorted((a, b) => sizeOf(b) - sizeOf(a))
      .map((file) => fileRow(map, file, formatBytes(sizeOf(file)))),
  };
}
