import type { Variables } from '../../config/variables';
import type { FileSystem } from '../../core/files/file-system';
import type { FileScan } from '../../core/scan/scan';
import type { Builder } from '../build/build-engine';
import type { Git } from '../git/git';

export interface Scanner {
  /** Rejects when its thread has died. */
  scan(paths: readonly string[]): Promise<FileScan[]>;
  dispose(): void;
}

/** All that a Workspace needs of the machine. The tests have a twin of it in memory. */
export interface Host {
  readonly fileSystem: FileSystem;
  readonly environment: Variables;
  /** Where this machine's compilers usually find the system's headers. */
  readonly systemFolders: readonly string[];
  readonly git: Git;
  readonly scannerCount: number;
  startScanner(): Scanner;
  startBuilder(): Builder;
  /** The same machine with another disk, which only this thread can see. */
  over(fileSystem: FileSystem): Host;
}
