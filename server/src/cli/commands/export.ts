import { exportMap } from '../../core/queries/export';
import { formatGraph, type GraphFormat } from '../../core/queries/graph/formats';
import type { GraphOptions } from '../../core/queries/graph/graph';
import { neighbourhood, neighbourhoodFiles, wholeGraph } from '../../core/queries/graph/neighbourhood';
import type { Scope } from '../../core/queries/reach';
import { finish } from '../../core/task';
import { type Answer, toJson } from '../output';
import type { Session } from '../session';

export interface ExportOptions {
  readonly format: GraphFormat | 'json';
  readonly scope: Scope;
  readonly around?: string;
  readonly direction: GraphOptions['direction'];
  readonly depth: number;
  readonly hideSystem?: boolean;
  readonly groupByFolder?: boolean;
}

export function exportAnswer(
  session: Session,
  { format, scope, around, direction, depth, hideSystem = false, groupByFolder = false }: ExportOptions,
): Answer {
  const { map } = session;
  const centre = around === undefined ? undefined : session.file(around);
  const options = { scope, direction, depth, hideSystem, groupByFolder, unfolded: [] };
  const json = (): unknown => exportMap(map, scope, centre && neighbourhoodFiles(map, centre, options));
  const text = (): string =>
    format === 'json'
      ? `${toJson(json())}\n`
      : formatGraph(finish(centre ? neighbourhood(map, centre, options) : wholeGraph(map, options)), format);
  return { json, text };
}
