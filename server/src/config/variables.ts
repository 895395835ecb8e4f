import { basename, fromWindows, resolvePath } from '../core/files/paths';

export type Variables = Readonly<Record<string, string | undefined>>;

/** The variables that VS Code allows in the settings of a workspace folder. */
export function folderVariables(root: string, environment: Variables): Variables {
  const prefixed = Object.entries(environment).flatMap(([name, value]) => [
    [`env:${name}`, value],
    [`env.${name}`, value],
  ]);
  return {
    ...environment,
    ...(Object.fromEntries(prefixed) as Variables),
    userHome: environment.HOME ?? environment.USERPROFILE,
    workspaceFolder: root,
    workspaceRoot: root,
    [`workspaceFolder:${basename(root)}`]: root,
    workspaceFolderBasename: basename(root),
    pathSeparator: '/',
  };
}

/** Replaces each `${name}`, and leaves those that it does not know. */
export function substituteVariables(text: string, variables: Variables): string {
  return text.replace(
    /\$\{([^}]*)\}/g,
    (whole, name: string) => (Object.hasOwn(variables, name) ? variables[name] : undefined) ?? whole,
  );
}

/** A path from a settings file. These are shared between machines, so a backslash separates everywhere. */
export function settingPath(text: string, root: string, variables: Variables): string {
  const path = substituteVariables(text.replace(/^~(?=[\\/])/, '${userHome}'), variables);
  return resolvePath(root, fromWindows(path));
}
