import { workspaceContext } from '../../core/context/context';
import { formatGraph } from '../../core/features/export/formats';
import { neighbourhood } from '../../core/features/export/neighbourhood';
import { printable } from '../../core/text';
import type { Graph, GraphFormat, GraphQuery, NamedGraph } from '../../protocol';
import { describeFile } from '../phrases';
import type { Request } from '../runner';
import type { Session } from '../session';
import { uriOfPath } from '../uris';

async function around(session: Session, { uri, options }: GraphQuery, request: Request): Promise<Graph> {
  await request.whenIndexed();
  const file = session.fileOf(uri);
  return file
    ? request.run(neighbourhood(workspaceContext(session.map, options.scope), file, options))
    : { nodes: [], edges: [], groupByFolder: false };
}

export async function graph(session: Session, query: GraphQuery, request: Request): Promise<NamedGraph> {
  const picture = await around(session, query, request);
  const nodes = picture.nodes.map(({ kind, label, folder, telling, key }) => ({
    kind,
    label: printable(label),
    folder: printable(folder),
    telling: telling && printable(telling),
    key: kind === 'folded' || key === undefined ? key : uriOfPath(key),
  }));
  const openFolds = picture.openFolds?.map((fold) => ({ ...fold, label: printable(fold.label) }));
  const centre = session.fileOf(query.uri);
  return { ...picture, nodes, openFolds, subject: centre && describeFile(session.map, centre) };
}

export async function graphText(
  session: Session,
  query: GraphQuery & { readonly format: GraphFormat },
  request: Request,
): Promise<string> {
  return formatGraph(await around(session, query, request), query.format);
}
