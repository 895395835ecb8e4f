import { otherCandidates } from '../../core/context/candidates';
import { contextFrom, type IncludeContext, workspaceContext } from '../../core/context/context';
import { didYouMean, nearNames, spellingsOf } from '../../core/context/near-names';
import { type CompiledLine, CompiledTree } from '../../core/features/neighbours/compiled-tree';
import { hasNeighbours } from '../../core/features/neighbours/neighbours';
import type { File } from '../../core/files/nodes';
import type { IncludeMap } from '../../core/map/include-map';
import { query } from '../../core/map/memos';
import type { Include } from '../../core/map/records';
import { TOP, type TraceStep } from '../../core/preprocess/trace';
import { countOf, printable } from '../../core/text';
import type { NeighboursQuery, Row } from '../../protocol';
import type { BuildDriver } from '../../workspace/build/build-driver';
import { adviceFor } from '../advice';
import type { Session } from '../session';
import { locationOf } from '../uris';
import { searchedRows } from './candidates';
import { groupedRows } from './parts';
import { describeCondition, details, fileRow, includeRow, placeOf } from './row';
import type { Trail } from './trail';

const UNRESOLVED = { ambiguous: 'question', system: 'library', missing: 'warning' } as Record<string, string>;

/** Undefined for a file with no unit, and while units are running: the tree is asked for again when they are done. */
export async function compiledTreeOf(
  { map, workspace }: Session,
  source: File,
): Promise<CompiledTree | undefined> {
  const unit = map.build?.unitsOf(source)[0];
  if (!unit || workspace.phase !== 'ready') return undefined;
  const revision = map.revisions.of('links');
  const steps = await traceOf(map, workspace.builds, unit.unit);
  if (!steps || revision !== map.revisions.of('links')) return undefined;
  return treeOf(contextFrom(workspaceContext(map), source), steps);
}

const traceOf = query(['links'], (_: IncludeMap, builds: BuildDriver, unit: number) => builds.trace(unit));
const treeOf = query(
  ['links'],
  (context: IncludeContext, steps: TraceStep[]) => new CompiledTree(context, steps),
);

/** The includes of one file of the tree, or what there is to say about one of them. */
export class IncludeLevel {
  private readonly map: IncludeMap;
  private readonly query: NeighboursQuery;
  private readonly context: IncludeContext;

  constructor(
    private readonly trail: Trail,
    private readonly compiled: CompiledTree | undefined,
  ) {
    ({ map: this.map, query: this.query } = trail);
    this.context = contextFrom(trail.context, trail.top);
  }

  rows(): Row[] {
    const { query, trail } = this;
    if (query.doubtAt !== undefined) return this.doubtRows(this.includeAt(trail.file, query.doubtAt));
    const step = trail.files.length === 1 ? TOP : query.step;
    return [...this.othersRow(), ...this.linesOf(trail.file, step).flatMap((line) => this.rowsOf(line))];
  }

  private linesOf(file: File, step: number | undefined): CompiledLine[] {
    const { map, compiled } = this;
    const lines =
      step !== undefined && compiled?.fileAt(step) === file
        ? compiled.linesAt(step)
        : map.forcedAndIncludesOf(file).map((include) => ({
            include: this.context.see(include),
          }));
    return lines.filter(({ include }) => this.context.counts(include));
  }

  private rowsOf({ include, step, firstRead }: CompiledLine): Row[] {
    const { map, trail } = this;
    if (include.link.targets.length === 0) return [this.unresolvedRow(include)];
    return include.link.targets.map(({ file }) => {
      if (firstRead) return this.skippedRow(include, file, firstRead);
      if (step === undefined && trail.files.includes(file))
        return { ...includeRow(map, include, file, { note: 'cycle' }), icon: 'sync' };
      const guessedAt = otherCandidates(map, include).length > 0 ? include.line : undefined;
      const goesOn =
        step === undefined
          ? hasNeighbours(this.context, file, 'includes')
          : this.linesOf(file, step).length > 0;
      const children = goesOn || guessedAt !== undefined ? trail.below(file, { guessedAt, step }) : undefined;
      return { ...includeRow(map, include, file), children };
    });
  }

  private skippedRow(include: Include, file: File, firstRead: Include): Row {
    const row = includeRow(this.map, include, file);
    return {
      ...row,
      description: details(
        `already read ${firstRead.keyword === 'forced' ? 'by -include' : `at ${firstRead.file.name}:${firstRead.line + 1}`}`,
      ),
      tooltip: `${row.tooltip}\n${printable(`Skipped, since it was read at ${placeOf(this.map, firstRead)}. A click goes there.`)}`,
      icon: 'debug-step-over',
      location: locationOf(this.map, firstRead),
    };
  }

  private unresolvedRow(include: Include): Row {
    const { map } = this;
    const { name, link, line } = include;
    const { length } = otherCandidates(map, include);
    const outcome =
      link.resolution === 'system'
        ? 'system header, not on this machine'
        : name.form === 'computed'
          ? 'named by a macro'
          : 'not found';
    const mark = link.resolution === 'ambiguous' ? `one of ${countOf(length, 'file')}` : outcome;
    const { tooltip, location } = includeRow(map, include, include.file, { note: mark });
    const [condition, decides] = [describeCondition(map, include), include.state === 'inactive'];
    return {
      label: printable(name.text),
      description: details(decides && condition, mark, `line ${line + 1}`, !decides && condition),
      tooltip,
      location,
      icon: UNRESOLVED[link.resolution]!,
      children: adviceFor(this.trail.workspace, include) && { ...this.query, doubtAt: line },
    };
  }

  /** Under a guess, the way to what else its line could mean. */
  private othersRow(): Row[] {
    const { guessedAt, ancestors = [] } = this.query;
    const include = guessedAt === undefined ? undefined : this.includeAt(this.trail.files.at(-2), guessedAt);
    const { length } = include ? otherCandidates(this.map, include) : [];
    if (length === 0) return [];
    const children = {
      ...this.query,
      uri: ancestors.at(-1)!,
      ancestors: ancestors.slice(0, -1),
      doubtAt: guessedAt,
    };
    return [
      {
        label: `${countOf(length, 'other file')} of this name`,
        tooltip: adviceFor(this.trail.workspace, include!)?.text,
        icon: 'question',
        children,
      },
    ];
  }

  /** What would settle a line, and then its other candidates, or else the places where it was looked for. */
  private doubtRows(include: Include | undefined): Row[] {
    const { map, query, trail } = this;
    const advice = include && adviceFor(trail.workspace, include);
    if (!advice) return [];
    const others = groupedRows(map, query, {
      items: otherCandidates(map, include),
      fileOf: (file) => file,
      rowOf(file) {
        const goesOn = !trail.files.includes(file) && hasNeighbours(trail.context, file, 'includes');
        return { ...fileRow(map, file), children: goesOn ? trail.below(file) : undefined };
      },
    });
    if (query.part) return others;
    const near = didYouMean(spellingsOf(nearNames(map, include)));
    const { text, step } = advice;
    const remedy = near
      ? { label: printable(near), location: locationOf(map, include) }
      : { label: step?.title ?? printable(text), tooltip: printable(text), command: step };
    return [{ ...remedy, icon: 'lightbulb' }, ...(others.length > 0 ? others : searchedRows(map, include))];
  }

  private includeAt(file: File | undefined, line: number): Include | undefined {
    const include = file && this.map.includesOf(file).find((each) => each.line === line);
    return include && this.context.see(include);
  }
}
