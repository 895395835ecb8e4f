import { contextFrom, type IncludeContext, workspaceContext } from '../core/context/context';
import { includersFrom } from '../core/context/hops';
import type { File } from '../core/files/nodes';
import type { IncludeMap } from '../core/map/include-map';

/** The source from which the user has chosen to see the headers. It is kept by path, and so outlives a reindex. */
export class ChosenSource {
  path: string | undefined;

  fileIn(map: IncludeMap): File | undefined {
    const file = this.path === undefined ? undefined : map.tree.fileAt(this.path);
    return file && map.isMember(file) ? file : undefined;
  }

  /** The source's context if it reaches the file, and otherwise the one given. */
  contextFor(outer: IncludeContext, file: File): IncludeContext {
    const source = this.fileIn(outer.map);
    if (!source || source === file) return outer;
    return includersFrom(contextFrom(workspaceContext(outer.map), source)).has(file)
      ? contextFrom(outer, source)
      : outer;
  }
}
