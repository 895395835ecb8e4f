import { compareText } from '../../collections';
import type { IncludeContext } from '../../context/context';
import type { File } from '../../files/nodes';
import type { State } from '../../map/records';
import { type Resolution, resolutionOf } from '../../resolve/link';
import { asDirective } from '../../scan/condition';

export interface ExportedInclude {
  readonly from: string;
  /** From 1. */
  readonly line: number;
  readonly name: string;
  readonly to: string | null;
  readonly candidates: readonly string[];
  readonly resolution: Resolution;
  readonly state: State;
  readonly condition: string | null;
}

export interface ExportedMap {
  readonly version: 1;
  readonly files: readonly string[];
  /** A record for each target. Scope `all` has the dead includes too, marked as such. */
  readonly includes: readonly ExportedInclude[];
  /** The `-include` flags, which are on no line. */
  readonly forced: readonly { readonly from: string; readonly to: string }[];
}

/** The whole map as plain data, or the part of it that lies among `only` with its ambiguous lines. */
export function exportMap(context: IncludeContext, only?: ReadonlySet<File>): ExportedMap {
  const { map, scope } = context;
  const files = [...(only ?? map.files())]
    .map((file) => ({ file, from: map.label(file) }))
    .sort((a, b) => compareText(a.from, b.from));
  const isWanted = (file: File): boolean => only?.has(file) ?? true;
  const includes = files.flatMap(({ file, from }) =>
    map
      .includesOf(file)
      .map((each) => context.see(each))
      .flatMap(({ line, name, link, state, condition }): ExportedInclude[] => {
        if (scope === 'build' && state !== 'active') return [];
        const candidates = link.candidates.map((candidate) => map.label(candidate)).sort(compareText);
        const record = (to: string | null, resolution: Resolution): ExportedInclude => ({
          from,
          line: line + 1,
          name: name.text,
          to,
          candidates,
          resolution,
          state,
          condition: asDirective(condition) ?? null,
        });
        if (link.targets.length === 0)
          return only && candidates.length === 0 ? [] : [record(null, link.resolution)];
        return link.targets
          .filter((target) => isWanted(target.file))
          .map((target) => record(map.label(target.file), resolutionOf(target)));
      }),
  );
  const forced = files.flatMap(({ file, from }) => {
    const targets = map
      .forcedInto(file)
      .flatMap(({ link }) => link.targets.filter((target) => isWanted(target.file)));
    return targets
      .map((target) => ({ from, to: map.label(target.file) }))
      .sort((a, b) => compareText(a.to, b.to));
  });
  return { version: 1, files: files.map(({ from }) => from), includes, forced };
}
