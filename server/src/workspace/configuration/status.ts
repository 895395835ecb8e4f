import type { Choice } from '../../config/discovery';
import type { Workspace } from '../workspace';

export function describeChoice({ map }: Workspace, { path, name }: Choice): string {
  return name === undefined ? map.layout.labelOfPath(path) : `${name} in c_cpp_properties.json`;
}

/** The names of the build configurations in use; undefined when includes are only guessed. */
export function describeConfiguration(workspace: Workspace): string | undefined {
  const broken = workspace.builds.description?.broken ?? [];
  const names = [...workspace.configurations.byRoot.values()].flatMap(
    ({ chosen, shared, sharedMakesUnits }) => {
      if (chosen && !broken.includes(chosen.path)) return describeChoice(workspace, chosen);
      return sharedMakesUnits || shared.flags.user.length > 0 ? 'the settings' : [];
    },
  );
  return names.length > 0 ? names.join(', ') : undefined;
}
