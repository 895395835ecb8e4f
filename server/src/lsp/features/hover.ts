import type { Hover, HoverParams } from 'vscode-languageserver';
import { candidates, filesOf, otherCandidates } from '../../core/context/candidates';
import { computedNames } from '../../core/context/computed-names';
import {
  contextFrom,
  contextOfReaders,
  type IncludeContext,
  workspaceContext,
} from '../../core/context/context';
import { lookedUpNames, shadowedBy } from '../../core/context/search-paths';
import { countIncluders, includedSize } from '../../core/features/neighbours/neighbours';
import { type File, sharedDepth } from '../../core/files/nodes';
import { countTransitiveIncluders } from '../../core/map/census';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { tellingPath } from '../../core/map/short-labels';
import { groundsFor } from '../../core/resolve/guess-rules';
import { hasTarget, type Method, type Target } from '../../core/resolve/link';
import { asDirective } from '../../core/scan/condition';
import { capitalized, countOf, formatNumber } from '../../core/text';
import { ClientCommand } from '../../protocol';
import { adviceFor, placesSearched } from '../advice';
import { describeIncluders, describeState, orOthers } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { code, commandLink, markdownLink, plainText } from '../text';
import { rangeOf, uriOf } from '../uris';
import { describeConfigurations, describeDoubts } from './hover-build';
import { COST, ifQuick, USES } from './hover-parts';

const MOST_LISTED = 8;
/** The advice comes under the rivals, and must be seen without scrolling. */
const MOST_RIVALS = 3;

const METHODS: Partial<Record<Method, (root: string) => string>> = {
  beside: () => 'found beside this file',
  absolute: () => 'named by its absolute path',
  'search-path': (root) => `found in the search folder ${root}`,
  'system-folder': (root) => `a system header, in ${root}`,
};

export async function hover(
  session: Session,
  { textDocument, position }: HoverParams,
  request: Request,
): Promise<Hover | null> {
  const { map } = session;
  const include = session.includeAt(textDocument.uri, position);
  if (!include) return null;
  const { targets } = include.link;
  const configurations = describeConfigurations(session, include);
  const paragraphs = [
    ...(targets.length > 0
      ? targets.slice(0, MOST_RIVALS).map((target) => describeTarget(map, include, target))
      : [await describeNoTarget(session, include, request)]),
    targets.length > MOST_RIVALS && describeOtherTargets(session, include),
    describeRivals(session, include),
    describeAdvice(session, include),
    (!configurations || include.condition) && describeCondition(map, include),
    configurations,
    targets.length === 1 && describeReach(session, include, targets[0]!.file),
    describeDoubts(session, include),
    ...(await Promise.all([USES, COST].map((part) => ifQuick(part, session, include, request)))),
  ];
  session.lastHover = performance.now();
  const value = paragraphs.filter(Boolean).join('\n\n');
  return {
    contents: session.abilities.markdown
      ? { kind: 'markdown', value }
      : { kind: 'plaintext', value: plainText(value) },
    range: rangeOf(include),
  };
}

function fileLink(map: IncludeMap, file: File, text = tellingPath(map, file)): string {
  return markdownLink(code(text), uriOf(map, file));
}

function listed<Item>(
  items: readonly Item[],
  describe: (item: Item) => string,
  most = MOST_LISTED,
  showAll = '',
): string {
  const rest = items.length > most ? [`and ${formatNumber(items.length - most)} more${showAll}`] : [];
  return [...items.slice(0, most).map(describe), ...rest].map((line) => `\n- ${line}`).join('');
}

function showAllLink({ map, options }: Session, { file, line }: Include): string {
  return options.extended
    ? ` · ${commandLink('Show All', ClientCommand.showRivals, uriOf(map, file), line)}`
    : '';
}

function describeTarget(map: IncludeMap, include: Include, target: Target): string {
  const { file, method, searchFolder } = target;
  const folder = code(map.layout.label(searchFolder));
  const found = `${fileLink(map, file, map.label(file))} — ${METHODS[method]?.(folder) ?? `**guessed**: ${groundsFor(method, folder)}`}`;
  const hidden = shadowedBy(map, include, target).slice(0, MOST_LISTED);
  return hidden.length === 0
    ? found
    : `${found}  \nShadows ${hidden.map((other) => fileLink(map, other)).join(', ')}`;
}

function describeOtherTargets(session: Session, include: Include): string {
  return `Other units find ${countOf(include.link.targets.length - MOST_RIVALS, 'other file')}${showAllLink(session, include)}`;
}

function describeRivals(session: Session, include: Include): string | undefined {
  const { map } = session;
  const rivals = otherCandidates(map, include);
  if (rivals.length === 0) return undefined;
  const { resolution, targets, candidates } = include.link;
  const lesser = rivals.length - candidates.length;
  const lead =
    resolution === 'ambiguous'
      ? `**Ambiguous**: ${candidates.length} files match equally well${lesser > 0 ? `, and ${formatNumber(lesser)} less well` : ''}`
      : targets.length > 0
        ? `${capitalized(orOthers(rivals))}:`
        : 'It may mean:';
  const nearness = ({ folder }: File): number => sharedDepth(folder, include.file.folder);
  const ordered = resolution === 'ambiguous' ? rivals : rivals.toSorted((a, b) => nearness(b) - nearness(a));
  const most = session.options.extended ? MOST_RIVALS : MOST_LISTED;
  return lead + listed(ordered, (file) => fileLink(map, file), most, showAllLink(session, include));
}

async function describeNoTarget(
  { map, isProvisional }: Session,
  include: Include,
  request: Request,
): Promise<string | undefined> {
  const { resolution } = include.link;
  if (resolution === 'ambiguous') return undefined;
  if (resolution === 'system') {
    const verb = otherCandidates(map, include).length > 0 ? 'is taken for' : 'is';
    return `${code(include.name.spelling)} ${verb} a system header that is not on this machine.`;
  }
  if (isProvisional) return 'Not found so far: the workspace is still being indexed.';
  const [name] = lookedUpNames(map, include);
  if (name)
    return `${code(name.spelling)} was **not found**. Searched:${listed(placesSearched(map, include, code), String)}`;
  const computed = await request.run(computedNames(map));
  const files = filesOf(candidates(include, workspaceContext(map), { computed }));
  const lead = `**Computed** from ${code(include.name.text)}.`;
  return files.length === 0
    ? `${lead} No definition in the workspace names a file.`
    : `${lead} By the definitions in the workspace it may mean:${listed(files, (file) => fileLink(map, file))}`;
}

function describeAdvice(
  { workspace, options, isProvisional }: Session,
  include: Include,
): string | undefined {
  const advice = isProvisional || include.state === 'dead' ? undefined : adviceFor(workspace, include);
  const steps = options.extended ? (advice?.steps ?? []) : [];
  const links = steps.map(({ title, command, arguments: args = [] }) =>
    commandLink(title, command, ...(args as unknown[])),
  );
  return advice && [advice.text, links.join(' · ')].filter(Boolean).join('  \n');
}

function describeCondition(map: IncludeMap, include: Include): string | undefined {
  const state = describeState(map, include, code);
  const condition = asDirective(include.condition);
  const lead = state ? capitalized(state) : condition && 'Conditional';
  return lead && condition ? `${lead}: ${code(condition)}` : lead;
}

/** A file that more units read is taken as the map has it for all, which is quicker. */
const FEW_UNITS = 32;

function contextOfLine(map: IncludeMap, { file, seenFrom = file }: Include): IncludeContext {
  const own = contextFrom(workspaceContext(map), seenFrom);
  return (
    (!own.source && (map.build?.useOf(file)?.units ?? 0) <= FEW_UNITS && contextOfReaders(own, file)) || own
  );
}

function describeReach({ map, isProvisional, options }: Session, include: Include, file: File): string {
  if (isProvisional) return 'Includers are still being counted…';
  const counts = countIncluders(map, file);
  const [above, below] = [
    countTransitiveIncluders(map, file),
    includedSize(contextOfLine(map, include), file).files,
  ];
  // The counts are of the map as it is for all, in which this line may lead elsewhere.
  const isCounted = hasTarget((include.written ?? include).link, file);
  return [
    isCounted &&
      describeIncluders(counts) +
        (above > counts.files ? ` directly, ${formatNumber(above)} transitively` : ''),
    below > 0 && `pulls in ${countOf(below, 'file')}`,
    options.extended && commandLink('Show Includers', ClientCommand.showIncluders, uriOf(map, file)),
  ]
    .filter(Boolean)
    .join(' · ');
}
