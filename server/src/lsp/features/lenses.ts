import type { CodeLens, CodeLensParams } from 'vscode-languageserver';
import { otherCandidates } from '../../core/context/candidates';
import { dependsOnContext, workspaceContext } from '../../core/context/context';
import {
  contestOver,
  countIncluders,
  includedSize,
  type IncluderCounts,
} from '../../core/features/neighbours/neighbours';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { countOf, formatBytes, formatNumber } from '../../core/text';
import { ClientCommand } from '../../protocol';
import { describeFile, describeIncluders, orOthers } from '../phrases';
import type { Session } from '../session';
import { lineStart, uriOf } from '../uris';

/** With no command, a lens is only text. */
interface Lens {
  readonly title: string;
  readonly command?: string | false;
  readonly arguments?: unknown[];
}

export function codeLenses(session: Session, { textDocument: { uri } }: CodeLensParams): CodeLens[] {
  const { settings, options } = session;
  const file = session.fileOf(uri);
  if (!file) return [];
  const at = (line: number, lenses: readonly Lens[]): CodeLens[] =>
    lenses.map(({ title, command, arguments: args }) => ({
      range: lineStart(line),
      command: options.extended && command ? { title, command, arguments: args } : { title, command: '' },
    }));
  const top = settings.fileLens ? [...headerLenses(session, file), ...sourceLenses(session, file)] : [];
  const lines = settings.includeLens ? session.includesOf(uri) : [];
  return [
    ...at(0, top),
    // On the first line it stands beside the file's own lens, and has to say whom it means.
    ...lines.flatMap((include) =>
      at(include.line, includeLenses(session, include, include.line === 0 && top.length > 0)),
    ),
  ];
}

function headerLenses(session: Session, file: File): Lens[] {
  const { map } = session;
  const counts = countIncluders(map, file);
  const isIncluded = counts.files + counts.possible + counts.forced > 0 || map.isIncluded(file);
  if (map.kindOf(file) !== 'header' && !isIncluded) return [];
  const includers = includersLens(session, file, counts, 0);
  if (session.isProvisional) return [includers];
  return [
    includers,
    ...contestLens(map, file),
    ...unitsLens(session, file),
    ...(isIncluded ? viewpointLens(session, file) : []),
  ];
}

function sourceLenses({ map, isProvisional }: Session, file: File): Lens[] {
  if (!map.isSource(file) || map.includesOf(file).length === 0) return [];
  const shows = { command: ClientCommand.showIncludes, arguments: [uriOf(map, file)] };
  if (isProvisional) return [{ title: 'Indexing…', ...shows }];
  const { direct, files, bytes, isCompiled } = includedSize(workspaceContext(map), file);
  const total = `${countOf(files, 'file')} in all, ${formatBytes(bytes)}${isCompiled ? '' : ', over every #if branch'}`;
  return [
    { title: `Includes ${countOf(direct, 'file')}`, ...shows },
    ...(files > 0 ? [{ title: total, ...shows }] : []),
  ];
}

function includeLenses(session: Session, include: Include, namesLine: boolean): Lens[] {
  const { map } = session;
  const { file, line, link, state } = include;
  const target = state === 'dead' ? undefined : link.targets[0]?.file;
  if (!target) return [];
  const lens = includersLens(session, target, countIncluders(map, target), line);
  const rivals = otherCandidates(map, include);
  const others = {
    title: orOthers(rivals),
    command: ClientCommand.showRivals,
    arguments: [uriOf(map, file), line],
  };
  return [
    namesLine ? { ...lens, title: `The header below: ${lens.title}` } : lens,
    ...(rivals.length > 0 ? [others] : []),
  ];
}

function includersLens(
  { map, isProvisional }: Session,
  file: File,
  counts: IncluderCounts,
  line: number,
): Lens {
  return {
    title: isProvisional
      ? `Indexing… ${formatNumber(counts.files)} includers so far`
      : describeIncluders(counts),
    command: counts.files + counts.possible + counts.forced > 0 && ClientCommand.peekIncluders,
    arguments: [uriOf(map, file), line],
  };
}

/** Says how much of the count rests on guesses that have a rival. */
function contestLens(map: IncludeMap, file: File): Lens[] {
  const { fileCount: contested, others: rivals } = contestOver(map, file);
  if (contested === 0) return [];
  const title = `${formatNumber(contested)} guessed: this file ${orOthers(rivals)}`;
  return [{ title, command: ClientCommand.showRivals, arguments: [uriOf(map, file)] }];
}

function unitsLens({ map, workspace }: Session, file: File): Lens[] {
  if (!map.build) return [];
  const units = map.build.useOf(file)?.units ?? 0;
  const title = `compiled into ${formatNumber(units)} of ${countOf(map.build.units.length, 'unit')}`;
  const command = units > 0 && ClientCommand.showUnits;
  return [
    { title: workspace.phase === 'ready' ? title : `${title}…`, command, arguments: [uriOf(map, file)] },
  ];
}

/** The offer is made only where sources can differ. */
function viewpointLens({ map, chosenSource, options }: Session, file: File): Lens[] {
  const { source } = chosenSource.contextFor(workspaceContext(map), file);
  if (source)
    return [
      {
        title: `seen from ${describeFile(map, source)} $(close)`,
        command: ClientCommand.clearViewpoint,
      },
    ];
  const canDiffer = (include: Include): boolean =>
    map.build?.useOf(file)
      ? include.condition !== undefined || include.link.targets.length > 1
      : include.link.resolution !== 'system' && dependsOnContext(map, include);
  const offer = {
    title: 'see from a source…',
    command: ClientCommand.viewFrom,
    arguments: [uriOf(map, file)],
  };
  return options.extended && map.includesOf(file).some(canDiffer) ? [offer] : [];
}
