import { compareText } from '../../core/collections';
import { unitDependencies } from '../../core/queries/dependencies';
import { type Answer, JsonPieces, plainPath, tell, toJson } from '../output';
import { type Session, UsageError } from '../session';

export function depsAnswer(session: Session, paths: readonly string[]): Answer {
  const { map } = session;
  const sources = paths.map((path) => session.file(path));
  if (!map.build && paths.length === 0)
    tell('warning: there is no build configuration, so there are no units');
  const { labels, units } = unitDependencies(map, paths.length > 0 ? new Set(sources) : undefined);
  const unbuilt = paths.find((_, index) => !units.some(({ source }) => source === sources[index]));
  if (unbuilt !== undefined)
    throw new UsageError(
      `${unbuilt}: no unit compiles it${map.build ? '' : ', as there is no build configuration'}`,
    );
  const sorted = units
    .map((unit) => ({ ...unit, label: map.label(unit.source) }))
    .sort((a, b) => compareText(a.label, b.label));

  /** The kernel's answer names 6,000 paths 1.5 million times, so each is encoded once. */
  function* pieces(): Iterable<string> {
    const encoded = labels.map(toJson);
    yield '{"units":[';
    for (const [index, { label, files, exact }] of sorted.entries()) {
      const names: string[] = [];
      for (const file of files) names.push(encoded[file]!);
      yield `${index > 0 ? ',' : ''}{"source":${toJson(label)},"files":[${names.join()}],"exact":${exact}}`;
    }
    yield ']}';
  }

  return {
    json: () => new JsonPieces(pieces()),
    text: () =>
      sorted.flatMap(({ label, files, exact }) => [
        `${plainPath(label)}:${exact ? '' : ' (not exact)'}`,
        ...Array.from(files, (file) => `  ${labels[file]}`),
      ]),
  };
}
