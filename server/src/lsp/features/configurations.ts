import { isWithin, pathBelow } from '../../core/files/paths';
import { printable } from '../../core/text';
import type { ConfigurationChoice } from '../../protocol';
import { describeChoice } from '../../workspace/configuration/status';
import type { Session } from '../session';
import { uriOfPath } from '../uris';

export function configurationChoices({ workspace }: Session): ConfigurationChoice[] {
  return [...workspace.configurations.byRoot].flatMap(([root, { choices, chosen }]) =>
    choices.map((choice) => {
      const { path, name } = choice;
      const setting =
        name === undefined
          ? { compileCommands: isWithin(root, path) ? pathBelow(root, path) : path }
          : { configurationName: name };
      const inUse = chosen?.path === path && chosen.name === name;
      return {
        folderUri: uriOfPath(root),
        label: printable(describeChoice(workspace, choice)),
        inUse,
        ...setting,
      };
    }),
  );
}
