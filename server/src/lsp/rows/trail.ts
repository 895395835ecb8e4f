import { type IncludeContext, workspaceContext } from '../../core/context/context';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import type { NeighboursQuery } from '../../protocol';
import type { Workspace } from '../../workspace/workspace';
import type { Session } from '../session';
import { uriOf } from '../uris';

/** Where one level stands in the Includers tree: the way down to its file from the root. */
export class Trail {
  readonly workspace: Workspace;
  readonly map: IncludeMap;
  readonly top: File;
  /** From the root, with the level's own file last. */
  readonly files: readonly (File | undefined)[];
  /** That of the source which the user has chosen, if it reaches the top file. Otherwise the workspace's. */
  readonly context: IncludeContext;
  private readonly uris: readonly string[];

  constructor(
    session: Session,
    readonly query: NeighboursQuery,
    readonly file: File,
  ) {
    this.workspace = session.workspace;
    this.map = session.map;
    this.uris = [...(query.ancestors ?? []), query.uri];
    this.files = this.uris.map((uri) => session.fileOf(uri));
    this.top = this.files[0] ?? file;
    this.context = session.chosenSource.contextFor(workspaceContext(this.map, query.scope), this.top);
  }

  /** The query for the level under a row of this one. */
  below(file: File, more?: Partial<NeighboursQuery>): NeighboursQuery {
    const { kind, direction, scope } = this.query;
    return { kind, direction, scope, uri: uriOf(this.map, file), ancestors: this.uris, ...more };
  }
}
