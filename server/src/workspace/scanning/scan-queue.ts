import type { File } from '../../core/files/nodes';
import type { OverlayFileSystem } from '../../core/files/overlay-file-system';
import { childPath } from '../../core/files/paths';
import type { IncludeMap } from '../../core/map/include-map';
import type { MapUpdater, ScanRequest } from '../../core/map/map-updater';
import { emptyScan, type FileScan, type ScanOrder, splitBatch } from '../../core/scan/scan';
import { scanFile, Scanner } from '../../core/scan/scanner';
import { messageOf } from '../../core/text';
import type { Host, ScanThread } from '../machine/host';
import type { Notify } from '../notices';
import { nextTurn } from '../scheduling/slices';

interface Lane {
  readonly scanner: ScanThread;
  /** All that it has sent. */
  readonly spellings: string[];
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
/** Few enough that a request does not wait long for them. */
const HELPED_FILES = 128;
const MOST_ATTEMPTS = 3;

/** Unlike `file.path`, it is not kept. */
const passingPath = ({ folder, name }: File): string => childPath(folder.path, name);

/** Gets the map the scans that it waits for. Workers run only while there is much to read. */
export class ScanQueue {
  /** How many files have been read from disk. */
  scanned = 0;
  digestsMacros = false;
  private lanes: Lane[] = [];
  private own: { readonly scanner: Scanner; readonly spellings: string[] } | undefined;
  private inFlight = 0;
  private readonly attempts = new Map<File, number>();

  constructor(
    private readonly host: Host,
    private readonly overlay: OverlayFileSystem,
    private readonly map: IncludeMap,
    private readonly updater: MapUpdater,
    private readonly listener: Listener,
  ) {}

  get waiting(): number {
    return this.updater.unscanned.length + this.inFlight;
  }

  dispatch(): void {
    const { unscanned } = this.updater;
    if (this.lanes.length === 0 && unscanned.length < FEW_FILES && this.help()) this.listener.onScanned();
    for (let lane; unscanned.length > 0 && (lane = this.freeLane());)
      void this.send(lane, unscanned.splice(-BATCH_FILES));
  }

  /** Reads some files on this thread, for when it has nothing else to do. Returns false if none was waiting. */
  help(): boolean {
    const requests = this.updater.unscanned.splice(-HELPED_FILES);
    if (requests.length === 0) return false;
    const files = requests.filter((request) => this.updater.awaits(request)).map(({ file }) => file);
    const { scanner, spellings } = (this.own ??= { scanner: new Scanner(), spellings: [] });
    const batch = scanner.scan(this.host.fileSystem, this.orderFor(files));
    splitBatch(batch, spellings).forEach((scan, index) => this.take(files[index]!, scan));
    return true;
  }

  scanHere(file: File): void {
    this.deliver(file, scanFile(this.overlay, file.path, this.map.charsetOf(file)));
  }

  /** That frees their memory. They start again when there is much to read. */
  stopWorkers(): void {
    for (const { scanner } of this.lanes.splice(0)) scanner.dispose();
    this.own = undefined;
    this.attempts.clear();
  }

  private freeLane(): Lane | undefined {
    if (this.lanes.length < this.host.scannerCount && this.lanes.every(({ batches }) => batches > 0)) {
      this.lanes.push({ scanner: this.host.startScanner(), spellings: [], batches: 0 });
    }
    const idlest = this.lanes.reduce((best, lane) => (lane.batches < best.batches ? lane : best));
    return idlest.batches < BATCHES_PER_LANE ? idlest : undefined;
  }

  private async send(lane: Lane, requests: readonly ScanRequest[]): Promise<void> {
    const batch = requests.filter((request) => this.updater.awaits(request));
    this.inFlight += batch.length;
    lane.batches++;
    const outcome = await lane.scanner
      .scan(this.orderFor(batch.map(({ file }) => file)))
      .then((scans) => splitBatch(scans, lane.spellings), messageOf);
    await nextTurn();
    lane.batches--;
    this.inFlight -= batch.length;
    if (typeof outcome === 'string') this.retire(lane, outcome);
    batch.forEach((request, index) => {
      const { file } = request;
      if (!this.updater.awaits(request)) return;
      if (typeof outcome === 'string') this.retry(file, outcome);
      else this.take(file, outcome[index]!);
    });
    this.listener.onScanned();
  }

  private orderFor(files: readonly File[]): ScanOrder {
    return {
      paths: files.map(passingPath),
      charsets: files.map((file) => this.map.charsetOf(file)),
      digestsMacros: this.digestsMacros,
    };
  }

  private isOpen(file: File): boolean {
    return this.overlay.documents.size > 0 && this.overlay.documents.has(passingPath(file));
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
    else this.take(file, emptyScan(`the thread that read it stopped: ${cause}`));
  }

  /** An editor's text wins over what was read from the disk. */
  private take(file: File, fromDisk: FileScan): void {
    if (this.isOpen(file)) this.scanHere(file);
    else this.deliver(file, fromDisk);
  }

  private deliver(file: File, scan: FileScan): void {
    this.scanned++;
    this.updater.setScan(file, scan, !this.isOpen(file));
    if (scan.problem !== undefined) this.listener.onUnreadable(file, scan.problem);
  }
}
