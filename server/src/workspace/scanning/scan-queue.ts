import type { File } from '../../core/files/nodes';
import type { OverlayFileSystem } from '../../core/files/overlay-file-system';
import type { MapUpdater, ScanRequest } from '../../core/map/map-updater';
import { type FileScan, scanFile, unreadable } from '../../core/scan/scan';
import { messageOf } from '../../core/text';
import type { Host, Scanner } from '../machine/host';
import type { Notify } from '../notices';
import { nextTurn } from '../scheduling/slices';

interface Lane {
  readonly scanner: Scanner;
  batches: number;
}

interface Listener {
  readonly notify: Notify;
  onScanned(): void;
  onUnreadable(file: File, cause: string): void;
}

const BATCH_FILES = 256;
/** Enough waiting at each worker that it does not run dry while this thread is busy. */
const BATCHES_PER_LANE = 6;
/** Fewer files than this are read here sooner than a thread starts. */
const FEW_FILES = 24;
const MOST_ATTEMPTS = 3;

/** Gets the map the scans that it waits for. Workers run only while there is much to read. */
export class ScanQueue {
  /** How many files have been read from disk. */
  scanned = 0;
  private lanes: Lane[] = [];
  private inFlight = 0;
  private readonly attempts = new Map<File, number>();

  constructor(
    private readonly host: Host,
    private readonly overlay: OverlayFileSystem,
    private readonly updater: MapUpdater,
    private readonly listener: Listener,
  ) {}

  get waiting(): number {
    return this.updater.unscanned.length + this.inFlight;
  }

  dispatch(): void {
    const { unscanned } = this.updater;
    if (this.lanes.length === 0 && unscanned.length > 0 && unscanned.length < FEW_FILES) {
      for (const request of unscanned.splice(0))
        if (this.updater.awaits(request)) this.scanHere(request.file);
      this.listener.onScanned();
    }
    for (let lane; unscanned.length > 0 && (lane = this.freeLane());)
      void this.send(lane, unscanned.splice(-BATCH_FILES));
  }

  scanHere(file: File): void {
    this.deliver(file, scanFile(this.overlay, file.path));
  }

  /** Ends the workers, and frees their memory. */
  dispose(): void {
    for (const { scanner } of this.lanes.splice(0)) scanner.dispose();
    this.attempts.clear();
  }

  private freeLane(): Lane | undefined {
    if (this.lanes.length < this.host.scannerCount && this.lanes.every(({ batches }) => batches > 0)) {
      this.lanes.push({ scanner: this.host.startScanner(), batches: 0 });
    }
    const idlest = this.lanes.reduce((best, lane) => (lane.batches < best.batches ? lane : best));
    return idlest.batches < BATCHES_PER_LANE ? idlest : undefined;
  }

  private async send(lane: Lane, requests: readonly ScanRequest[]): Promise<void> {
    const batch = requests.filter((request) => this.updater.awaits(request));
    this.inFlight += batch.length;
    lane.batches++;
    const outcome = await lane.scanner.scan(batch.map(({ file }) => file.path)).catch(messageOf);
    await nextTurn();
    lane.batches--;
    this.inFlight -= batch.length;
    if (typeof outcome === 'string') this.retire(lane, outcome);
    batch.forEach((request, index) => {
      const { file } = request;
      if (!this.updater.awaits(request)) return;
      if (this.isOpen(file)) this.scanHere(file);
      else if (typeof outcome === 'string') this.retry(file, outcome);
      else this.deliver(file, outcome[index]!);
    });
    this.listener.onScanned();
  }

  private isOpen({ path }: File): boolean {
    return this.overlay.documents.size > 0 && this.overlay.documents.has(path);
  }

  private retire(lane: Lane, cause: string): void {
    if (!this.lanes.includes(lane)) return;
    this.lanes = this.lanes.filter((other) => other !== lane);
    lane.scanner.dispose();
    this.listener.notify({
      level: 'note',
      message: `A scanning thread stopped: ${cause}. Its files are read again.`,
    });
  }

  private retry(file: File, cause: string): void {
    const attempts = (this.attempts.get(file) ?? 0) + 1;
    this.attempts.set(file, attempts);
    if (attempts < MOST_ATTEMPTS) this.updater.requestScan(file);
    else this.deliver(file, unreadable(`the thread that read it stopped: ${cause}`));
  }

  private deliver(file: File, scan: FileScan): void {
    this.scanned++;
    this.updater.setScan(file, scan, !this.isOpen(file));
    if (scan.problem !== undefined) this.listener.onUnreadable(file, scan.problem);
  }
}
