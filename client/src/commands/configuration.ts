import * as vscode from 'vscode';
import { countOf } from '../../../server/src/core/text';
import {
  ClientCommand,
  type ConfigurationChoice,
  ConfigurationsRequest,
  ReindexRequest,
} from '../../../server/src/protocol';
import { activeFile, settingFor } from '../locations';
import type { Server } from '../server';
import { sharedFolders } from './matching';
import { pickFolder } from './pickers';
import { type Choice, pick, withoutIcons } from './quick-pick';

type Selection = Pick<ConfigurationChoice, 'compileCommands' | 'configurationName'> & {
  readonly configurations?: string[];
};

const MOST_LISTED_FIRST = 8;

interface Item extends Choice {
  readonly choose: () => Thenable<unknown>;
}

export function registerConfigurationCommands(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand(ClientCommand.selectConfiguration, () => selectConfiguration(server)),
    vscode.commands.registerCommand('includeMap.reindex', () =>
      server.isStopped ? server.start() : server.send(ReindexRequest),
    ),
    vscode.commands.registerCommand('includeMap.showLog', () => server.showLog()),
  );
}

async function selectConfiguration(server: Server): Promise<void> {
  const picked = await pick({ title: 'Select Build Configuration', first: otherWays() }, async () => {
    const choices = likeliestFirst(await server.send(ConfigurationsRequest));
    const single = choices.map((choice) => ({
      ...itemOf(choice),
      // A long path pushes the words that say so out of sight.
      iconPath: new vscode.ThemeIcon(choice.inUse ? 'check' : 'blank'),
      choose: () => choose(choice),
    }));
    const others = [...waysToCombine(choices), ...otherWays()];
    // Among hundreds, the other things to do would be out of sight at the end.
    const items = [...single.slice(0, MOST_LISTED_FIRST), ...others, ...single.slice(MOST_LISTED_FIRST)];
    return {
      items,
      placeholder: choices.length > 0 ? undefined : 'No build was found, so search paths are guessed',
    };
  });
  await picked?.[0]?.choose();
}

/** Those in use, unless all are; then those whose project lies nearest to the open file. */
function likeliestFirst(choices: readonly ConfigurationChoice[]): ConfigurationChoice[] {
  const active = activeFile()?.toString() ?? '';
  const nearness = ({ uri }: ConfigurationChoice): number => sharedFolders(uri, active);
  const inUse = choices.filter((choice) => choice.inUse).length <= MOST_LISTED_FIRST / 2;
  return choices.toSorted(
    (a, b) =>
      (inUse && Number(b.inUse) - Number(a.inUse)) ||
      nearness(b) - nearness(a) ||
      Number(b.inUse) - Number(a.inUse),
  );
}

function itemOf({ label, project, inUse, unitCount }: ConfigurationChoice): Choice {
  return {
    label: withoutIcons(label),
    description: `${inUse ? 'in use, ' : ''}${countOf(unitCount, 'source')}`,
    searchText: `${label} ${project}`,
  };
}

function waysToCombine(choices: readonly ConfigurationChoice[]): Item[] {
  const storeInAll = (selection: Selection) => (): Promise<unknown> =>
    Promise.all((vscode.workspace.workspaceFolders ?? []).map(({ uri }) => store(uri, selection)));
  const several = [
    { label: '$(checklist) Choose several…', choose: () => selectSeveral(choices) },
    { label: '$(check-all) Use all at once', choose: storeInAll({ configurations: ['*'] }) },
  ];
  const automatic = { label: '$(sparkle) Choose automatically', choose: storeInAll({}) };
  return [...(choices.length > 1 ? several : []), ...(choices.length > 0 ? [automatic] : [])];
}

function otherWays(): Item[] {
  const run = (command: string) => (): Thenable<unknown> => vscode.commands.executeCommand(command);
  const help = { label: '$(book) How to make a compile database', choose: openWalkthrough };
  if (!vscode.workspace.workspaceFolders?.length) return [help];
  return [
    { label: '$(folder-opened) Browse for a compile database…', choose: browse },
    {
      label: '$(output) Make a compile database from a build log…',
      choose: run(ClientCommand.databaseFromLog),
    },
    { label: '$(folder) Add a search folder…', choose: run(ClientCommand.addIncludePath) },
    help,
  ];
}

/** It becomes the only one of its folder. */
function choose({
  folderUri,
  selector,
  compileCommands,
  configurationName,
}: ConfigurationChoice): Promise<void> {
  const isSingle = compileCommands !== undefined || configurationName !== undefined;
  return store(
    vscode.Uri.parse(folderUri),
    isSingle ? { compileCommands, configurationName } : { configurations: [selector] },
  );
}

async function selectSeveral(choices: readonly ConfigurationChoice[]): Promise<void> {
  const items = choices.map((choice) => ({ ...itemOf(choice), picked: choice.inUse, choice }));
  const ticked = await pick({ title: 'Select Build Configurations', many: true }, () =>
    Promise.resolve({ items }),
  );
  const picked = ticked?.map(({ choice }) => choice);
  if (!picked) return;
  for (const folder of new Set(choices.map(({ folderUri }) => folderUri))) {
    const own = choices.filter(({ folderUri }) => folderUri === folder);
    await store(vscode.Uri.parse(folder), { configurations: shortestSelection(own, new Set(picked)) });
  }
}

/** All that are picked, or how they differ from the automatic choice. */
function shortestSelection(
  choices: readonly ConfigurationChoice[],
  picked: ReadonlySet<ConfigurationChoice>,
): string[] {
  const whole = choices.filter((choice) => picked.has(choice)).map(({ selector }) => selector);
  const changes = choices.flatMap((choice) =>
    picked.has(choice) === choice.isAutomatic ? [] : `${choice.isAutomatic ? '!' : ''}${choice.selector}`,
  );
  // An empty list would mean the automatic choice.
  const isRelative = changes.length + 1 < whole.length || whole.length === 0;
  return isRelative ? ['automatic', ...changes] : whole;
}

async function browse(): Promise<void> {
  const folder = await pickFolder();
  const [database] =
    (folder &&
      (await vscode.window.showOpenDialog({ defaultUri: folder.uri, filters: { JSON: ['json'] } }))) ??
    [];
  if (folder && database) await useDatabase(folder, database);
}

export function useDatabase(folder: vscode.WorkspaceFolder, database: vscode.Uri): Promise<void> {
  return store(folder.uri, { compileCommands: settingFor(database, folder) });
}

async function store(folder: vscode.Uri, selection: Selection): Promise<void> {
  const settings = vscode.workspace.getConfiguration('includeMap', folder);
  for (const key of ['compileCommands', 'configurationName', 'configurations'] as const) {
    if (settings.inspect(key)?.workspaceFolderValue !== selection[key])
      await settings.update(key, selection[key], vscode.ConfigurationTarget.WorkspaceFolder);
  }
}

function openWalkthrough(): Thenable<unknown> {
  const category = 'c-include-map.c-include-map#gettingStarted';
  return vscode.commands.executeCommand('workbench.action.openWalkthrough', {
    category,
    step: `${category}#exact`,
  });
}
