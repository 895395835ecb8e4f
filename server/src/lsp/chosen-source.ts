import type { File } from '../core/files/nodes';
import type { IncludeMap } from '../core/map/include-map';
import type { Include } from '../core/map/records';
import { SourceView } from '../core/queries/source-view';

/** The source from which the user has chosen to see the headers. It is kept by path, and so outlives a reindex. */
export class ChosenSource {
  path: string | undefined;

  fileIn(map: IncludeMap): File | undefined {
    const file = this.path === undefined ? undefined : map.tree.fileAt(this.path);
    return file && map.isMember(file) ? file : undefined;
  }

  /** Undefined for a file that the choice has no say in. */
  viewOf(map: IncludeMap, file: File): SourceView | undefined {
    const source = this.fileIn(map);
    const view = source && source !== file ? SourceView.of(map, source) : undefined;
    return view?.reaches(file) ? view : undefined;
  }

  includesOf(map: IncludeMap, file: File): readonly Include[] {
    const view = this.viewOf(map, file);
    return view ? map.includesOf(file).map((include) => view.viewpoint.see(include)) : map.includesOf(file);
  }
}
