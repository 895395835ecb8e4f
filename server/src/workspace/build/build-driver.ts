import type { ListedConfiguration } from '../../config/builds/catalogue';
import type { DatabaseEntry } from '../../config/builds/database-export';
import type { FileTree } from '../../core/files/file-tree';
import type { OpenText } from '../../core/files/overlay-file-system';
import type { PathChange } from '../../core/files/tree-changes';
import { BuildIndex } from '../../core/map/build-index';
import type { TraceStep } from '../../core/preprocess/trace';
import type { Unit } from '../../core/preprocess/unit';
import { countOf, messageOf } from '../../core/text';
import type { Host } from '../machine/host';
import { type Notify, StandingNotices } from '../notices';
import { BackgroundJob } from '../scheduling/background-job';
import { inSlices, nextTurn } from '../scheduling/slices';
import type { BuildDescription, Builder, BuildRequest, BuildStep } from './build-engine';
import type { CompilerPolicy } from './compiler-policy';
import { ProblemLog } from './problem-log';

interface Listener {
  readonly notify: Notify;
  /** The text of every open document that a unit could read. */
  openDocuments(): Iterable<readonly [string, OpenText]>;
  /** No unit is stale any more, and the index is new or has changed. */
  onBuilt(index: BuildIndex | undefined): Promise<void>;
  onProgress(): void;
}

const STEPS_AHEAD = 2;
const MOST_RESTARTS = 3;

/** Keeps a BuildIndex up to date with the configuration and the files, through a Builder in the background. */
export class BuildDriver {
  description: BuildDescription | undefined;
  unanswered: ReadonlyMap<string, string> = new Map();
  /** How many units are waiting to run, and how many have run in all. */
  remaining = 0;
  runs = 0;

  private readonly job: BackgroundJob;
  private readonly faults: StandingNotices;
  private readonly silentCompilers: StandingNotices;
  private builder: Builder | undefined;
  private request: BuildRequest | undefined;
  private needsConfiguring = false;
  private paths: PathChange[] = [];
  private documents = new Map<string, OpenText | undefined>();
  private index: BuildIndex | undefined;
  private hasNews = false;
  private problems: ProblemLog;
  private failures = 0;

  constructor(
    private readonly host: Host,
    private readonly tree: FileTree,
    private readonly listener: Listener,
  ) {
    this.faults = new StandingNotices('warning', listener.notify);
    this.silentCompilers = new StandingNotices('note', listener.notify);
    this.problems = new ProblemLog(listener.notify);
    this.job = new BackgroundJob(
      () => this.work(),
      () => listener.onProgress(),
      (error) => this.recover(error),
    );
  }

  get isBusy(): boolean {
    return this.job.isBusy;
  }

  get policy(): CompilerPolicy | undefined {
    return this.request?.policy;
  }

  /** Lets the builder start while its request is worked out. */
  expectRequest(): void {
    this.builder ??= this.startBuilder();
  }

  /** With undefined, there are no units. */
  configure(request: BuildRequest | undefined): void {
    if (!request && !this.request) return this.stopBuilder();
    this.request = request;
    this.needsConfiguring = true;
    this.failures = 0;
    this.job.wake();
  }

  pathsChanged(paths: readonly PathChange[]): void {
    if (!this.builder) return;
    this.paths = this.paths.concat(paths);
    this.job.wake();
  }

  documentChanged(path: string, text: OpenText | undefined): void {
    if (!this.builder) return;
    this.documents.set(path, text);
    this.job.wake();
  }

  /** Undefined also if the builder dies on the way. Its next step deals with that. */
  async trace(unit: number): Promise<TraceStep[] | undefined> {
    return this.builder?.trace(unit).catch(() => undefined);
  }

  async list(): Promise<readonly ListedConfiguration[]> {
    await this.job.whenIdle();
    const { configurations = [], warnings = [] } = (await this.builder?.list()) ?? {};
    this.faults.update([...(this.description?.warnings ?? []), ...warnings]);
    return configurations;
  }

  async database(): Promise<DatabaseEntry[]> {
    return (await this.builder?.database()) ?? [];
  }

  async units(): Promise<readonly Unit[]> {
    return (await this.builder?.units()) ?? [];
  }

  dispose(): void {
    this.request = undefined;
    this.stopBuilder();
  }

  private async work(): Promise<void> {
    if (!this.request) {
      this.stopBuilder();
      this.description = this.index = undefined;
      this.unanswered = new Map();
      if (this.needsConfiguring) await this.listener.onBuilt(undefined);
      this.needsConfiguring = false;
      return;
    }
    const builder = (this.builder ??= this.startBuilder());
    if (this.needsConfiguring) {
      this.needsConfiguring = false;
      this.problems = new ProblemLog(this.listener.notify);
      this.description = await builder.configure(this.request);
      this.faults.update(this.description.warnings);
    }
    // The builder has steps in hand while this thread takes in the last.
    const steps = [this.nextStep(builder)];
    for (let next; (next = steps.shift());) {
      const step = await next;
      while (step.remaining > 0 && !this.needsConfiguring && steps.length < STEPS_AHEAD)
        steps.push(this.nextStep(builder));
      for (const ahead of steps) ahead.catch(() => undefined);
      await this.takeIn(step);
    }
    if (this.needsConfiguring || !this.hasNews) return;
    this.hasNews = false;
    this.failures = 0;
    await this.listener.onBuilt(this.index);
  }

  private async nextStep(builder: Builder): Promise<BuildStep> {
    const changes = { paths: this.paths, documents: [...this.documents] };
    this.paths = [];
    this.documents = new Map();
    if (changes.paths.length + changes.documents.length > 0) await builder.update(changes);
    return builder.step();
  }

  private async takeIn({ report, isFirst, ran, remaining, unanswered }: BuildStep): Promise<void> {
    // A new index is filled on the side, so that the map never shows half a build.
    if (isFirst || !this.index) this.index = new BuildIndex(this.tree);
    this.hasNews ||= isFirst || report.results.length > 0;
    await nextTurn();
    await inSlices(this.index.apply(report));
    this.silentCompilers.update(
      [...unanswered].map(
        ([program, reason]) =>
          `${program} was not asked for its macros and folders: ${reason}. What depends on them is unknown.`,
      ),
    );
    for (const { problem } of report.results) if (problem) this.problems.add(problem);
    this.unanswered = new Map(unanswered);
    this.remaining = remaining;
    this.runs += ran;
    this.listener.onProgress();
  }

  private startBuilder(): Builder {
    this.documents = new Map(this.listener.openDocuments());
    return this.host.startBuilder();
  }

  private stopBuilder(): void {
    this.builder?.dispose();
    this.builder = undefined;
    this.remaining = 0;
  }

  private recover(error: unknown): void {
    this.stopBuilder();
    if (!this.request) return;
    const givesUp = ++this.failures > MOST_RESTARTS;
    const outcome = givesUp
      ? `It failed ${countOf(this.failures, 'time')}, so includes are guessed until the next reindex.`
      : 'It starts again.';
    this.listener.notify({
      level: givesUp ? 'warning' : 'note',
      message: `The preprocessor stopped: ${messageOf(error)}. ${outcome}`,
    });
    if (givesUp) this.request = undefined;
    this.needsConfiguring = true;
    this.job.wake();
  }
}
