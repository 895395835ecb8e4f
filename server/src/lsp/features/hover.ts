import type { Hover, HoverParams } from 'vscode-languageserver';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import {
  countIncluders,
  countTransitiveIncluders,
  countTransitiveIncludes,
} from '../../core/queries/neighbours';
import { describeState } from '../../core/queries/occurrences';
import { foldersSearched, lookedUpNames, shadowedBy } from '../../core/queries/provenance';
import type { Method, Target } from '../../core/resolve/link';
import { countOf, formatNumber } from '../../core/text';
import { ClientCommand } from '../../protocol';
import type { Request } from '../runner';
import type { Session } from '../session';
import { code, markdownLink } from '../text';
import { rangeOf, uriOf } from '../uris';
import { costIfQuick } from './cost';
import { describeIncluders } from './lenses';

const MOST_LISTED = 8;

const METHODS: Record<Method, (root: string) => string> = {
  beside: () => 'found beside this file',
  absolute: () => 'named by its absolute path',
  'search-path': (root) => `found in the search folder ${root}`,
  'system-folder': (root) => `a system header, in ${root}`,
  'other-spelling': () => '**guessed**: the name matches but for letter case or backslashes',
  'only-match': () => '**guessed**: the only match in the workspace',
  nearest: () => '**guessed**: the nearest of several matches',
  neighbours: (root) => `**guessed**: neighbouring files find their headers in ${root}`,
  'neighbour-flags': (root) => `**guessed** with the flags of a neighbouring unit, in ${root}`,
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
  const paragraphs = [
    ...(targets.length > 0
      ? targets.slice(0, MOST_LISTED).map((target) => describeTarget(map, include, target))
      : [describeNoTarget(session, include)]),
    describeCondition(map, include),
    targets[0] && describeReach(session, targets[0].file, targets.length > 1),
    // Our own client asks for the cost apart, and can wait for it.
    session.options.extended ? undefined : await costIfQuick(session, include, request),
  ];
  return {
    contents: { kind: 'markdown', value: paragraphs.filter(Boolean).join('\n\n') },
    range: rangeOf(include),
  };
}

function fileLink(map: IncludeMap, file: File): string {
  return markdownLink(code(map.label(file)), uriOf(map, file));
}

function listed<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  const rest = items.length > MOST_LISTED ? [`and ${formatNumber(items.length - MOST_LISTED)} more`] : [];
  return [...items.slice(0, MOST_LISTED).map(describe), ...rest].map((line) => `\n- ${line}`).join('');
}

function describeTarget(map: IncludeMap, include: Include, target: Target): string {
  const found = `${fileLink(map, target.file)} — ${METHODS[target.method](code(map.layout.label(target.root)))}`;
  const hidden = shadowedBy(map, include, target);
  return hidden.length === 0
    ? found
    : `${found}  \nShadows ${hidden
        .slice(0, MOST_LISTED)
        .map((file) => fileLink(map, file))
        .join(', ')}`;
}

function describeNoTarget({ map, isProvisional }: Session, include: Include): string {
  const { resolution, candidates } = include.link;
  if (resolution === 'ambiguous')
    return `**Ambiguous**: ${candidates.length} files match equally well${listed(candidates, (file) => fileLink(map, file))}`;
  if (resolution === 'system')
    return `${code(include.name.spelling)} is a system header that is not on this machine.`;
  if (isProvisional) return 'Not found so far: the workspace is still being indexed.';
  const [name] = lookedUpNames(map, include);
  if (!name)
    return `**Computed** from ${code(include.name.text)}. Only a unit of a build configuration can expand it.`;
  const isCompiled = include.state === 'active';
  const folders = [
    ...foldersSearched(map, include.file, name).map(code),
    ...(isCompiled ? [] : ['the whole workspace, for a path with that ending']),
  ];
  return `${code(name.spelling)} was **not found**. Searched:${listed(folders, (folder) => folder)}`;
}

function describeCondition(map: IncludeMap, include: Include): string | undefined {
  const state = describeState(map, include);
  const lead = state ? state[0]!.toUpperCase() + state.slice(1) : include.condition && 'Conditional';
  return lead && include.condition ? `${lead}: ${code(include.condition)}` : lead;
}

function describeReach({ map, isProvisional, options }: Session, file: File, namesFile: boolean): string {
  if (isProvisional) return 'Includers are still being counted…';
  const counts = [
    `${namesFile ? `${code(map.label(file))}: ` : ''}${describeIncluders(countIncluders(map, file))} directly, ${formatNumber(countTransitiveIncluders(map, file))} transitively`,
    `pulls in ${countOf(countTransitiveIncludes(map, file), 'file')}`,
  ];
  const target = `command:${ClientCommand.showIncluders}?${encodeURIComponent(JSON.stringify([uriOf(map, file)]))}`;
  return [...counts, ...(options.extended ? [markdownLink('Show Includers', target)] : [])].join(' · ');
}
