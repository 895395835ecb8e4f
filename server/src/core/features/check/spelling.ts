import { isContested } from '../../context/candidates';
import { searchersOf } from '../../context/search-paths';
import type { File, Folder } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Include } from '../../map/records';
import { type Finding, mayRun, respelling } from '../../problems/problem';
import type { Target } from '../../resolve/link';

/** Includes that work on Windows or macOS and fail on Linux. */
export function misspelledIncludes(map: IncludeMap, file: File): Finding[] {
  return map.includesOf(file).flatMap((include) => {
    const correct = mayRun(include) ? correctSpelling(map, include) : undefined;
    if (correct === undefined) return [];
    const { name } = include;
    const faults = [
      name.steps.join('/') !== correct && 'letter case',
      name.hasBackslash && 'backslashes',
    ].filter(Boolean);
    const text = name.respelled(correct);
    const message = `${name.spelling} fails on Linux because of its ${faults.join(' and ')}: the file is ${text}.`;
    return { include, message, fixes: [respelling(include, text)] };
  });
}

/** The name as the disk spells it, when the include spells it otherwise. */
export function correctSpelling(map: IncludeMap, include: Include): string | undefined {
  const { name } = include;
  const target = name.form === 'computed' || name.absolutePath ? undefined : intendedTarget(map, include);
  if (!target || (!map.records.peek(target.file)?.role.inWorkspace && !map.isWorkspaceFile(target.file)))
    return undefined;
  const steps: string[] = [];
  let folder: Folder | undefined = target.searchFolder;
  for (const step of name.steps) {
    steps.push((folder && map.tree.child(folder, step, true)?.name) ?? step);
    const next: ReturnType<typeof map.tree.step> = folder && map.tree.step(folder, step, true);
    folder = next?.kind === 'folder' ? next : undefined;
  }
  const correct = steps.filter((step) => step !== '' || !name.hasBackslash).join('/');
  return correct.normalize() === name.text.normalize() ? undefined : correct;
}

function intendedTarget(map: IncludeMap, include: Include): Target | undefined {
  const { file, name, link } = include;
  if (isContested(map, include)) return undefined;
  const [target] = link.targets;
  // `<Foo.h>` may well be some SDK's header, and the workspace's foo.h a coincidence.
  const isLooseGuess =
    link.resolution === 'guessed' &&
    name.form === 'angled' &&
    name.steps.length === 1 &&
    target?.method !== 'other-spelling';
  if (target || link.resolution !== 'missing') return isLooseGuess ? undefined : target;
  return searchersOf(map, file).flatMap((searcher) => searcher.find(name, file.folder, true) ?? [])[0];
}
