import type { CodeLens, CodeLensParams } from 'vscode-languageserver';
import { otherCandidates, Reason } from '../../core/context/candidates';
import { dependsOnContext, workspaceContext } from '../../core/context/context';
import { countFilesOf, linesThatCouldMean } from '../../core/context/last-resort';
import {
  contestOver,
  countIncluders,
  includedSize,
  type IncluderCounts,
} from '../../core/features/neighbours/neighbours';
import { describeAbsentSdk } from '../../core/features/unused/absent-sdk';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { countUnits } from '../../core/map/short-labels';
import type { Task } from '../../core/task';
import { capitalized, countOf, formatBytes, formatNumber, inert } from '../../core/text';
import { ClientCommand } from '../../protocol';
import { describeFile, describeIncluders } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { lineStart, uriOf } from '../uris';

/** With no command, a lens is only text. */
interface Lens {
  readonly title: string;
  readonly command?: string | false;
  readonly arguments?: unknown[];
}

export async function codeLenses(
  session: Session,
  { textDocument: { uri } }: CodeLensParams,
  request: Request,
): Promise<CodeLens[]> {
  const { settings, options } = session;
  const file = session.fileOf(uri);
  if (!file) return [];
  const at = (line: number, lenses: readonly Lens[]): CodeLens[] =>
    lenses.map(({ title, command, arguments: args }) => ({
      range: lineStart(line),
      command: options.extended && command ? { title, command, arguments: args } : { title, command: '' },
    }));
  const top = settings.fileLens
    ? [...(await headerLenses(session, file, request)), ...sourceLenses(session, file)]
    : [];
  const lines = settings.includeLens ? session.includesOf(uri) : [];
  return [
    ...at(0, top),
    // On the first line it stands beside the file's own lens, and has to say whom it means.
    ...lines.flatMap((include) =>
      at(include.line, includeLenses(session, include, include.line === 0 && top.length > 0)),
    ),
  ];
}

async function headerLenses(session: Session, file: File, request: Request): Promise<Lens[]> {
  const { map } = session;
  const counts = countIncluders(map, file);
  const isIncluded = counts.files + counts.possible + counts.forced > 0 || map.isIncluded(file);
  if (map.kindOf(file) !== 'header' && !isIncluded) return [];
  if (session.isProvisional) return [includersLens(session, file, counts, 0)];
  const includers = isIncluded
    ? includersLens(session, file, counts, 0)
    : await request.run(lastResortLens(session, file));
  const tree = { title: 'show tree', command: ClientCommand.showIncluders, arguments: [uriOf(map, file)] };
  return [
    includers,
    ...(includers.command && session.options.extended ? [tree] : []),
    ...contestLens(map, file, counts),
    ...unitsLens(session, file),
    ...(isIncluded ? chosenSourceLens(session, file) : []),
  ];
}

/** "Included by no files" invites deleting the header, so whatever else could include it is looked for first. */
function* lastResortLens(session: Session, header: File): Task<Lens> {
  const lines = yield* linesThatCouldMean(session.map, header);
  const lens = includersLens(session, header, { files: 0, possible: countFilesOf(lines), forced: 0 }, 0);
  if (lines.length > 0)
    return lines.every(({ reason }) => reason === Reason.OtherBuild)
      ? { ...lens, title: `${lens.title} in another build` }
      : lens;
  const isSdkAbsent = (yield* describeAbsentSdk(session.map)) !== undefined;
  return isSdkAbsent ? { title: 'No includer was found, but an SDK that is not here may have one' } : lens;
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
  const { length } = otherCandidates(map, include);
  const others = {
    title: `${countOf(length + 1, 'file')} have this name`,
    command: ClientCommand.showRivals,
    arguments: [uriOf(map, file), line],
  };
  return [
    namesLine ? { ...lens, title: `The header below: ${lens.title}` } : lens,
    ...(length > 0 ? [others] : []),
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
      : capitalized(describeIncluders(map, file, counts)),
    command: counts.files + counts.possible + counts.forced > 0 && ClientCommand.peekIncluders,
    arguments: [uriOf(map, file), line],
  };
}

/** Says how much of the count rests on guesses that have another candidate. */
function contestLens(map: IncludeMap, file: File, { files }: IncluderCounts): Lens[] {
  const { fileCount } = contestOver(map, file);
  if (fileCount === 0) return [];
  const who = fileCount < files ? `${formatNumber(fileCount)} of them` : files === 1 ? 'it' : 'they';
  const title = inert(`${who} may mean another ${file.name}`);
  return [{ title, command: ClientCommand.showRivals, arguments: [uriOf(map, file)] }];
}

function unitsLens({ map, workspace }: Session, file: File): Lens[] {
  if (!map.build) return [];
  const units = map.build.useOf(file)?.units ?? 0;
  const title =
    units === 0
      ? 'not in this build'
      : `compiled into ${formatNumber(units)} of ${countUnits(map, map.build.units.length)}`;
  const command = units > 0 && ClientCommand.showUnits;
  return [
    { title: workspace.phase === 'ready' ? title : `${title}…`, command, arguments: [uriOf(map, file)] },
  ];
}

/** The offer is made only where sources can differ. */
function chosenSourceLens({ map, chosenSource, options }: Session, file: File): Lens[] {
  const { source } = chosenSource.contextFor(workspaceContext(map), file);
  if (source)
    return [
      {
        title: `seen from ${inert(describeFile(map, source))} $(close)`,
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
