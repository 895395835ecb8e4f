import { NONE } from '../../collections';
import type { File } from '../../files/nodes';
import { basename } from '../../files/paths';
import type { IncludeMap } from '../../map/include-map';
import type { Task } from '../../task';
import { countOf } from '../../text';
import { namesInBanner } from '../../texts/generated';
import type { Changes } from './changes';

export function* withProducts(map: IncludeMap, changes: Changes): Task<Changes> {
  const products = yield* productsOf(map, changes);
  if (products.length === 0) return changes;
  const others = products.length > 1 ? ` and ${countOf(products.length - 1, 'other file')}` : '';
  const caveat = `a changed file is named as a source of ${map.label(products[0]!)}${others}; what else the build generates from it is not known`;
  return {
    ...changes,
    files: [...changes.files, ...products],
    caveats: [...(changes.caveats ?? NONE), caveat],
  };
}

/** The files that say at their top that they are generated from a changed file, which no compiler reads itself. */
function* productsOf(map: IncludeMap, { files, deleted }: Changes): Task<File[]> {
  const isRead = (file: File): boolean => map.isIncluded(file) || map.build?.useOf(file) !== undefined;
  const unread = files.filter((file) => !isRead(file) && map.kindOf(file) !== 'source');
  const inputs = new Set([...unread.map(({ name }) => name), ...deleted.map(basename)]);
  if (inputs.size === 0) return [];
  const products: File[] = [];
  for (const file of new Set([...(map.build?.files.map((use) => use.file) ?? NONE), ...map.files()])) {
    const mayMatter = isRead(file) || (!map.build && map.isSource(file));
    if (mayMatter && namesInBanner(map, file).some((name) => inputs.has(name) && name !== file.name))
      products.push(file);
    yield;
  }
  return products;
}
