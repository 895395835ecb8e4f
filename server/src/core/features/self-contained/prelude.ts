import { groupBy } from '../../collections';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { isPlainC } from '../../symbols/reading/start';

const FEWEST_SOURCES = 5;
const NEARLY_ALL = 0.8;

/** The header that nearly every source starts with. The other headers may well count on it. */
export function likelyPrelude(
  map: IncludeMap,
): { readonly file: File; readonly sources: number; readonly of: number } | undefined {
  const isCounted = (file: File): boolean =>
    map.isSource(file) && isPlainC(map, file) && (!map.build || map.build.unitsOf(file).length > 0);
  const firsts = map.files().flatMap((file) =>
    isCounted(file)
      ? map
          .includesOf(file)
          .filter(({ state }) => state !== 'dead')
          .slice(0, 1)
      : [],
  );
  const [[file, lines] = []] = [...groupBy(firsts, ({ link }) => link.targets[0]?.file)].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const isCommon =
    file &&
    map.isWorkspaceFile(file) &&
    lines!.length >= Math.max(FEWEST_SOURCES, NEARLY_ALL * firsts.length);
  return isCommon ? { file, sources: lines!.length, of: firsts.length } : undefined;
}
