import type { WorkDoneProgressServerReporter } from 'vscode-languageserver';
import { commonDoubts } from '../core/features/build/unit-doubts';
import { formatNumber, inert } from '../core/text';
import { ChangedNotification, type Status, StatusNotification } from '../protocol';
import { countOffered, describeConfiguration, hasMakefile } from '../workspace/configuration/status';
import type { Diagnostics } from './features/diagnostics';
import { describeFile, describeUnitsLeft } from './phrases';
import type { Registrations } from './registrations';
import type { Session } from './session';

/** The workspace reports every step; the client hears at most this often. */
const PUBLISH_MILLISECONDS = 100;
/** While counts are still growing, views are refreshed only now and then. */
const PROVISIONAL_REFRESH_MILLISECONDS = 1500;
/** Work that is over sooner shows no progress, so that typing does not make the status bar flicker. */
const PROGRESS_AFTER_MILLISECONDS = 400;

export function statusOf({ workspace, map, chosenSource }: Session): Status {
  const { description, unanswered } = workspace.builds;
  const configuration = describeConfiguration(workspace);
  const [doubt] = workspace.phase === 'ready' ? commonDoubts(map) : [];
  const source = chosenSource.fileIn(map);
  return {
    viewpoint: source && inert(describeFile(map, source)),
    phase: workspace.phase,
    fileCount: map.records.workspaceFileCount,
    unitCount: map.build?.units.length ?? 0,
    configuration: configuration && inert(configuration),
    remarks: [
      ...(description?.mappings ?? []).map(({ from, to }) => `${from} is read as ${to}`),
      ...[...unanswered].map(([program, reason]) => `${program} was not asked: ${reason}`),
    ].map(inert),
    doubts: doubt && {
      unitCount: map.build!.units.filter(({ exact }) => !exact).length,
      first: inert(doubt.text),
    },
    hasMakefile: (!configuration && hasMakefile(workspace)) || undefined,
    offeredProjects: (!configuration && countOffered(workspace)) || undefined,
  };
}

/** Tells the client what has changed without being asked. It has no timer running while nothing does. */
export class Publisher {
  private timer: NodeJS.Timeout | undefined;
  private lastStatus = '';
  private lastVersion = '';
  private lastTextRevision = 0;
  private lastRefresh = 0;
  private busySince: number | undefined;
  private progress: Promise<WorkDoneProgressServerReporter | undefined> | undefined;

  constructor(
    private readonly session: Session,
    private readonly diagnostics: Diagnostics,
    private readonly registrations: Registrations,
  ) {}

  schedule(): void {
    // Checking the open files at each key would only hold up the requests that follow it.
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (this.session.isTyping) this.schedule();
      else this.publish();
    }, PUBLISH_MILLISECONDS);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  publish(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { workspace, options, connection } = this.session;
    const now = performance.now();
    const { phase } = workspace;
    this.busySince = phase === 'ready' ? undefined : (this.busySince ?? now);
    const isLasting = this.busySince !== undefined && now - this.busySince >= PROGRESS_AFTER_MILLISECONDS;
    if (phase !== 'ready' && !isLasting) this.schedule();

    const status = statusOf(this.session);
    const isWorthTelling = phase === 'ready' || isLasting || this.lastStatus === '';
    if (options.extended && isWorthTelling && JSON.stringify(status) !== this.lastStatus) {
      this.lastStatus = JSON.stringify(status);
      void connection.sendNotification(StatusNotification, status);
    }
    this.showProgress(isLasting, status);

    const version = `${this.session.revisions.of('links', 'texts', 'lines', 'display')} ${phase}`;
    if (version === this.lastVersion && !this.session.gaveProvisionalAnswer) return this.tellRevision(false);
    if (phase === 'indexing' && (!isLasting || now - this.lastRefresh < PROVISIONAL_REFRESH_MILLISECONDS))
      return;
    [this.lastVersion, this.lastRefresh] = [version, now];
    this.session.gaveProvisionalAnswer = false;
    this.refresh();
    if (phase !== 'indexing') this.registrations.update();
    if (phase === 'ready') this.diagnostics.refresh();
  }

  private refresh(): void {
    const { connection, capabilities } = this.session;
    const ask = (method: string): void => void connection.sendRequest(method).catch(() => undefined);
    if (capabilities.workspace?.codeLens?.refreshSupport) ask('workspace/codeLens/refresh');
    if (capabilities.workspace?.inlayHint?.refreshSupport) ask('workspace/inlayHint/refresh');
    this.tellRevision(true);
  }

  /** A text can change without the map, as a Makefile's does. */
  private tellRevision(hasMapChanged: boolean): void {
    const { connection, options, listRevision } = this.session;
    if (!options.extended || (!hasMapChanged && listRevision.textRevision === this.lastTextRevision)) return;
    this.lastTextRevision = listRevision.textRevision;
    void connection.sendNotification(ChangedNotification, listRevision);
  }

  private showProgress(isLasting: boolean, { phase }: Status): void {
    const { connection, workspace } = this.session;
    if (!isLasting) {
      void this.progress?.then((reporter) => reporter?.done());
      this.progress = undefined;
      return;
    }
    this.progress ??= connection.window.createWorkDoneProgress().then(
      (reporter) => (reporter.begin('Include Map'), reporter),
      () => undefined,
    );
    const message =
      phase === 'indexing'
        ? `${formatNumber(workspace.scans.scanned)} files read`
        : describeUnitsLeft(workspace.builds.remaining);
    void this.progress.then((reporter) => reporter?.report(message));
  }
}
