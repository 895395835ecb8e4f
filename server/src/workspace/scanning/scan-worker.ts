import { scanFile } from '../../core/scan/scan';
import { Disk } from '../machine/disk';
import { type PackedScans, packScans } from './packed-scans';
import { serve } from '../machine/thread';

export interface ScanService {
  scan(paths: readonly string[]): PackedScans;
}

const disk = new Disk();

serve<ScanService>({ scan: (paths) => packScans(paths.map((path) => scanFile(disk, path))) });
