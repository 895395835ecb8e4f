import type { CodeLens, CodeLensParams, Command } from 'vscode-languageserver';
import type { File } from '../../core/files/nodes';
import { contestOver, rivalsOf } from '../../core/queries/doubt/rivals';
import { countIncluders, type IncluderCounts } from '../../core/queries/neighbours';
import { countOf, formatNumber } from '../../core/text';
import { ClientCommand } from '../../protocol';
import { orOthers } from '../rows/rivals';
import type { Session } from '../session';
import { lineStart, uriOf } from '../uris';

export function codeLenses(session: Session, { textDocument: { uri } }: CodeLensParams): CodeLens[] {
  const { map, settings } = session;
  const file = session.fileOf(uri);
  if (!file) return [];
  const lenses: CodeLens[] = [];
  const counts = countIncluders(map, file);
  const isHeader =
    map.kindOf(file) === 'header' ||
    counts.files + counts.possible + counts.forced > 0 ||
    map.includersOf(file).length > 0;
  if (settings.fileLens && isHeader) {
    lenses.push(includersLens(session, file, counts, 0));
    lenses.push(...contestLens(session, file));
    if (map.build) lenses.push({ range: lineStart(0), command: unitsCommand(session, file) });
  }
  for (const include of settings.includeLens ? map.includesOf(file) : []) {
    const { line, link, state } = include;
    const target = state === 'dead' ? undefined : link.targets[0]?.file;
    // On the first line it stands beside the file's own lens, and has to say whom it means.
    if (target)
      lenses.push(
        includersLens(session, target, countIncluders(map, target), line, line === 0 && lenses.length > 0),
      );
    const rivals = target ? rivalsOf(map, include) : [];
    if (rivals.length > 0)
      lenses.push({
        range: lineStart(line),
        command: command(session, orOthers(rivals), ClientCommand.showRivals, uri, line),
      });
  }
  return lenses;
}

/** Says how much of the count rests on guesses that have a rival. */
function contestLens(session: Session, file: File): CodeLens[] {
  const { lines, rivals } = contestOver(session.map, file);
  if (lines.length === 0 || session.isProvisional) return [];
  const title = `${formatNumber(new Set(lines.map((line) => line.file)).size)} guessed: this file ${orOthers(rivals)}`;
  return [
    {
      range: lineStart(0),
      command: command(session, title, ClientCommand.showRivals, uriOf(session.map, file)),
    },
  ];
}

/** "Included by 3 files (+2 possible)". */
export function describeIncluders({ files, possible, forced }: IncluderCounts): string {
  const extras = [
    possible > 0 && `+${formatNumber(possible)} possible`,
    forced > 0 && `forced into ${formatNumber(forced)}`,
  ].filter(Boolean);
  return `Included by ${countOf(files, 'file')}${extras.length > 0 ? ` (${extras.join(', ')})` : ''}`;
}

function includersLens(
  session: Session,
  file: File,
  counts: IncluderCounts,
  line: number,
  namesLine = false,
): CodeLens {
  const count = session.isProvisional
    ? `Indexing… ${formatNumber(counts.files)} includers so far`
    : describeIncluders(counts);
  const title = namesLine ? `The header below: ${count}` : count;
  const isEmpty = counts.files + counts.possible + counts.forced === 0;
  return {
    range: lineStart(line),
    command: command(
      session,
      title,
      isEmpty ? '' : ClientCommand.peekIncluders,
      uriOf(session.map, file),
      line,
    ),
  };
}

function unitsCommand(session: Session, file: File): Command {
  const build = session.map.build!;
  const units = build.useOf(file)?.units ?? 0;
  const title = `compiled into ${formatNumber(units)} of ${countOf(build.units.length, 'unit')}`;
  const isStale = session.workspace.phase !== 'ready';
  return command(
    session,
    isStale ? `${title}…` : title,
    units > 0 ? ClientCommand.showUnits : '',
    uriOf(session.map, file),
  );
}

/** With an empty command, a lens is only text. */
function command({ options }: Session, title: string, id: string, ...args: unknown[]): Command {
  return options.extended && id !== '' ? { title, command: id, arguments: args } : { title, command: '' };
}
