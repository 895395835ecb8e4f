import type { Hover, HoverParams } from 'vscode-languageserver';
import { distinct } from '../../core/collections';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { Include } from '../../core/map/records';
import { computedNames } from '../../core/queries/doubt/readings';
import { meaningsOf, rivalsOf } from '../../core/queries/doubt/rivals';
import {
  countIncluders,
  countTransitiveIncluders,
  countTransitiveIncludes,
} from '../../core/queries/neighbours';
import { describeState } from '../../core/queries/occurrences';
import { foldersSearched, lookedUpNames, shadowedBy } from '../../core/queries/provenance';
import type { Method, Target } from '../../core/resolve/link';
import { capitalized, countOf, formatNumber } from '../../core/text';
import { ClientCommand } from '../../protocol';
import { orOthers } from '../rows/rivals';
import type { Request } from '../runner';
import type { Session } from '../session';
import { code, commandLink, markdownLink, plainText } from '../text';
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
  'only-match': () => '**guessed**: the only fitting match in the workspace',
  nearest: () => '**guessed**: the nearest of several matches',
  'nearest-to-source': () => '**guessed**: the match that is nearest to the source',
  neighbours: (root) => `**guessed**: neighbouring files find their headers in ${root}`,
  wrapper: () => "**guessed**: it wraps the system's header with `#include_next`",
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
      : [await describeNoTarget(session, include, request)]),
    describeRivals(session, include),
    describeCondition(map, include),
    targets[0] && describeReach(session, targets[0].file, targets.length > 1),
    // Our own client asks for the cost apart, and can wait for it.
    session.options.extended ? undefined : await costIfQuick(session, include, request),
  ];
  const value = paragraphs.filter(Boolean).join('\n\n');
  return {
    contents: session.abilities.markdown
      ? { kind: 'markdown', value }
      : { kind: 'plaintext', value: plainText(value) },
    range: rangeOf(include),
  };
}

function fileLink(map: IncludeMap, file: File): string {
  return markdownLink(code(map.label(file)), uriOf(map, file));
}

function listed<Item>(items: readonly Item[], describe: (item: Item) => string, showAll?: string): string {
  const rest =
    items.length > MOST_LISTED
      ? [`and ${formatNumber(items.length - MOST_LISTED)} more${showAll ? ` · ${showAll}` : ''}`]
      : [];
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

function describeRivals(session: Session, include: Include): string | undefined {
  const { map, options } = session;
  const rivals = rivalsOf(map, include);
  if (rivals.length === 0) return undefined;
  const { resolution, candidates } = include.link;
  const lesser = resolution === 'ambiguous' ? rivals.length - candidates.length : 0;
  const lead =
    resolution === 'ambiguous'
      ? `**Ambiguous**: ${candidates.length} files match equally well${lesser > 0 ? `, and ${formatNumber(lesser)} less well` : ''}`
      : `${capitalized(orOthers(rivals))}:`;
  const all = commandLink('Show All', ClientCommand.showRivals, uriOf(map, include.file), include.line);
  return lead + listed(rivals, (file) => fileLink(map, file), options.extended ? all : undefined);
}

async function describeNoTarget(
  { map, isProvisional }: Session,
  include: Include,
  request: Request,
): Promise<string | undefined> {
  const { resolution } = include.link;
  if (resolution === 'ambiguous') return undefined;
  if (resolution === 'system')
    return `${code(include.name.spelling)} is a system header that is not on this machine.`;
  if (isProvisional) return 'Not found so far: the workspace is still being indexed.';
  const [name] = lookedUpNames(map, include);
  if (!name) {
    const readings = (await request.run(computedNames(map))).of(include);
    const files = distinct(readings.flatMap((reading) => meaningsOf(map, reading)));
    const lead = `**Computed** from ${code(include.name.text)}. Only a unit of a build configuration can expand it for certain.`;
    return files.length === 0
      ? lead
      : `${lead} By the definitions in the workspace it may mean:${listed(files, (file) => fileLink(map, file))}`;
  }
  const isCompiled = include.state === 'active';
  const folders = [
    ...foldersSearched(map, include.file, name).map(code),
    ...(isCompiled ? [] : ['the whole workspace, for a path with that ending']),
  ];
  return `${code(name.spelling)} was **not found**. Searched:${listed(folders, (folder) => folder)}`;
}

function describeCondition(map: IncludeMap, include: Include): string | undefined {
  const state = describeState(map, include);
  const lead = state ? capitalized(state) : include.condition && 'Conditional';
  return lead && include.condition ? `${lead}: ${code(include.condition)}` : lead;
}

function describeReach({ map, isProvisional, options }: Session, file: File, namesFile: boolean): string {
  if (isProvisional) return 'Includers are still being counted…';
  const counts = [
    `${namesFile ? `${code(map.label(file))}: ` : ''}${describeIncluders(countIncluders(map, file))} directly, ${formatNumber(countTransitiveIncluders(map, file))} transitively`,
    `pulls in ${countOf(countTransitiveIncludes(map, file), 'file')}`,
  ];
  const link = commandLink('Show Includers', ClientCommand.showIncluders, uriOf(map, file));
  return [...counts, ...(options.extended ? [link] : [])].join(' · ');
}
