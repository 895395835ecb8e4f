import { resolvePath } from '../files/paths';
import type { IncludeMap } from '../map/include-map';
import { countOf } from '../text';

/** A sentence on the submodules that are not checked out, if there are any. Their code may include our settings. */
export function describeAbsentSubmodules(map: IncludeMap): string | undefined {
  const { layout, tree } = map;
  const [first, ...others] = submodulesOf(map).filter((path) => {
    const folder = tree.folderAt(path);
    return !folder || tree.list(folder).size === 0;
  });
  if (first === undefined) return undefined;
  const subject = others.length > 0 ? ` and ${countOf(others.length, 'other')} are` : ' is';
  return `the submodule ${layout.labelOfPath(first)}${subject} not checked out, and may include some of these`;
}

/** The paths that the workspace folders' `.gitmodules` name. */
export function submodulesOf({ layout, texts, tree }: IncludeMap): string[] {
  return layout.roots.flatMap(({ folder, path }) => {
    const list = tree.child(folder, '.gitmodules');
    const named = list?.kind === 'file' ? texts.digest(list, submodulePaths) : undefined;
    return (named ?? []).map((name) => resolvePath(path, name));
  });
}

function submodulePaths(source: Buffer): string[] {
  return Array.from(source.toString().matchAll(/^\s*path\s*=\s*"?(.+?)"?\s*$/gm), ([, path]) => path!);
}
