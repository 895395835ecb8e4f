import { getOrCreate, groupBy, NONE } from '../../collections';
import { type IncludeContext, seenAs } from '../../context/context';
import type { File } from '../../files/nodes';
import type { SiteUse } from '../../map/build-index';
import { linkOf, stateOf } from '../../map/linker';
import type { Include } from '../../map/records';
import { TOP, type TraceStep } from '../../preprocess/trace';

/** One line of a file, at one of the times that the compiler reads that file. */
export interface CompiledLine {
  readonly include: Include;
  /** The number to ask for the lines of its target with, if the compiler entered that. */
  readonly step?: number;
  /** If the target was skipped because it had been read: the line that read it. */
  readonly firstRead?: Include;
}

/** What the compiler does with one unit, in order, as `gcc -H` shows it. */
export class CompiledTree {
  private readonly children: Map<number, number[]>;
  private readonly firstSteps = new Map<File, number>();
  private readonly lines = new Map<File, Map<SiteUse, Include>>();

  constructor(
    private readonly context: IncludeContext,
    private readonly steps: readonly TraceStep[],
  ) {
    this.children = groupBy(steps.keys(), (number) => steps[number]!.parent);
    steps.forEach(({ edge, entered }, number) => {
      const file = context.map.build!.edges[edge]?.target?.file;
      if (file && entered) getOrCreate(this.firstSteps, file, () => number);
    });
  }

  /** The file that a step entered. */
  fileAt(step: number): File | undefined {
    return step === TOP
      ? this.context.source
      : this.context.map.build!.edges[this.steps[step]?.edge ?? -1]?.target?.file;
  }

  /** The lines of the file that a step entered. Those that the compiler passed over this time are inactive. */
  linesAt(step: number): CompiledLine[] {
    const file = this.fileAt(step);
    if (!file) return [];
    const taken = (this.children.get(step) ?? NONE).flatMap((number) => this.compiledLineOf(number) ?? []);
    const executed = new Set(taken.map(({ include }) => include.written));
    const passed = this.context.map
      .includesOf(file)
      .filter((include) => include.state !== 'dead' && !executed.has(include))
      .map((include) => this.context.see(include))
      .map((seen) => ({ include: seen.state === 'active' ? { ...seen, state: 'inactive' as const } : seen }));
    const place = ({ include }: CompiledLine): number => (include.keyword === 'forced' ? -1 : include.line);
    return [...taken, ...passed].sort((a, b) => place(a) - place(b));
  }

  private compiledLineOf(number: number): CompiledLine | undefined {
    const { edge, entered } = this.steps[number]!;
    const use = this.context.map.build!.edges[edge];
    const written = this.lineOf(number);
    if (!use || !written) return undefined;
    const link = use.target ? linkOf([use])! : this.context.see(written).link;
    const include = seenAs(written, link, stateOf([use]), this.context.source);
    if (entered) return { include, step: number };
    const first = use.target && this.firstSteps.get(use.target.file);
    return { include, firstRead: first !== undefined && first < number ? this.lineOf(first) : undefined };
  }

  private lineOf(step: number): Include | undefined {
    const site = this.context.map.build!.edges[this.steps[step]!.edge]?.site;
    return (
      site &&
      getOrCreate(this.lines, site.from.file, () => this.context.map.linesOf(site.from.file)).get(site)
    );
  }
}
