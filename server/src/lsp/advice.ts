/** What the user can do about an include that has no certain target. */
import type { Command } from 'vscode-languageserver';
import { otherCandidates } from '../core/context/candidates';
import { hasMadeFolder } from '../core/context/name-matches';
import { foldersSearched, lookedUpNames } from '../core/context/search-paths';
import type { IncludeMap } from '../core/map/include-map';
import type { Include } from '../core/map/records';
import { ClientCommand } from '../protocol';
import type { Workspace } from '../workspace/workspace';
import { uriOf } from './uris';

export interface Advice {
  /** A sentence. */
  readonly text: string;
  /** Commands of our own client. */
  readonly steps: readonly Command[];
}

const SELECT_BUILD: Command = {
  title: 'Select Build Configuration',
  command: ClientCommand.selectConfiguration,
};

const AWAIT_BUILD: Advice = { text: 'The build is still being read, and may settle it.', steps: [] };

export function adviceFor({ map, phase }: Workspace, include: Include): Advice | undefined {
  const advice = remedyFor(map, include);
  return advice && phase === 'building' ? AWAIT_BUILD : advice;
}

function remedyFor(map: IncludeMap, include: Include): Advice | undefined {
  const { file, name, link, state } = include;
  const uri = uriOf(map, file);
  const addFolder: Command = {
    title: 'Add a Search Folder…',
    command: ClientCommand.addIncludePath,
    arguments: [uri, include.line],
  };
  const hasRivals = otherCandidates(map, include).length > 0;
  if (link.resolution === 'missing' && map.filesByName.templatesOf(name.steps.at(-1)!).length > 0)
    return { text: 'It seems to be made from a template. Build once, and it will be found.', steps: [] };
  if (link.resolution === 'missing' && state === 'active') {
    const text =
      'If the build generates it, build once. Otherwise add its folder to the flags, and make the database again.';
    return { text, steps: [SELECT_BUILD] };
  }
  if (name.form === 'computed' && link.targets.length === 0)
    return { text: 'A compile database would settle it.', steps: [SELECT_BUILD] };
  if (!hasRivals) {
    const text = 'If it lies outside the workspace, add its folder. If the build generates it, build once.';
    return link.resolution === 'missing' ? { text, steps: [addFolder, SELECT_BUILD] } : undefined;
  }
  if (hasMadeFolder(map, name)) {
    const text =
      'No path here ends that way. If the build makes that folder, build once and use its compile database.';
    return { text, steps: [addFolder, SELECT_BUILD] };
  }
  if (map.isSource(file) || include.seenFrom)
    return {
      text: 'A compile database would settle it, and so would a search folder.',
      steps: [addFolder, SELECT_BUILD],
    };
  const viewFrom: Command = {
    title: 'See from a Source…',
    command: ClientCommand.viewFrom,
    arguments: [uri],
  };
  return {
    text: 'It can differ from source to source. Choosing one would settle it, and so would a compile database or a search folder.',
    steps: [viewFrom, addFolder, SELECT_BUILD],
  };
}

/** Where an include that was not found was looked for. `quote` marks a folder's name as such. */
export function placesSearched(
  map: IncludeMap,
  include: Include,
  quote: (folder: string) => string = String,
): string[] {
  const [name] = lookedUpNames(map, include);
  const workspace = include.state === 'active' ? [] : ['the whole workspace, for a path with that ending'];
  return name
    ? [...foldersSearched(map, include.file, name).map((folder) => quote(folder)), ...workspace]
    : [];
}
