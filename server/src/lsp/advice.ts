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
  /** A command of our own client. */
  readonly step?: Command;
  /** The text says no more than the step does, and is for those who cannot be offered the step. */
  readonly isSaidByStep?: boolean;
}

const SELECT_BUILD: Command = { title: 'Select a Build…', command: ClientCommand.selectConfiguration };

export function adviceFor({ map, phase }: Workspace, include: Include): Advice | undefined {
  const advice = remedyFor(map, include);
  return advice && phase === 'building'
    ? { text: 'The build is still being read, and may settle it.' }
    : advice;
}

function remedyFor(map: IncludeMap, include: Include): Advice | undefined {
  const { file, name, link, state } = include;
  const step = (title: string): Command => ({
    title,
    command: ClientCommand.addIncludePath,
    arguments: [uriOf(map, file), include.line],
  });
  const isMissing = link.resolution === 'missing';
  const [template] = isMissing ? map.filesByName.templatesOf(name.steps.at(-1)!) : [];
  if (template) return { text: `It seems to be made from ${template.name}: build once.` };
  if (isMissing && state === 'active')
    return { text: "If the build generates it, build once. Otherwise add its folder to the build's flags." };
  if (name.form === 'computed' && link.targets.length === 0)
    return { text: 'A compile database would settle it.', step: SELECT_BUILD, isSaidByStep: true };
  if (otherCandidates(map, include).length === 0) {
    const text = 'If the build generates it, build once. If it lies elsewhere, add its folder.';
    return isMissing ? { text, step: step('Add Folder…') } : undefined;
  }
  if (hasMadeFolder(map, name))
    return { text: 'If the build makes its folder, build once.', step: step('Choose…') };
  return {
    text: 'A compile database or a search folder would settle it.',
    step: step('Choose…'),
    isSaidByStep: true,
  };
}

/** Where an include that was not found was looked for. */
export function placesSearched(map: IncludeMap, include: Include): string[] {
  const [name] = lookedUpNames(map, include);
  if (!name) return [];
  const folders = foldersSearched(map, include.file, name).map((label) =>
    label === '.' ? 'the top folder' : label,
  );
  return include.state === 'active' ? folders : [...folders, 'any other folder of the workspace'];
}
