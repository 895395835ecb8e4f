import type { FileSystem } from '../files/file-system';
import type { File } from '../files/nodes';

/** The files of one run that have `#pragma once`. gcc takes two for one if they have the same bytes and date. */
export class OnceFiles {
  private readonly byName = new Map<string, File[]>();

  constructor(private readonly fileSystem: FileSystem) {}

  /** Returns whether an earlier one has its name and its bytes. */
  add(file: File): boolean {
    const earlier = this.byName.get(file.name) ?? [];
    this.byName.set(file.name, [...earlier, file]);
    return earlier.some((other) => other !== file && this.areAlike(other, file));
  }

  private areAlike(first: File, second: File): boolean {
    try {
      const bytes = this.fileSystem.readFile(first.path, (lent) => Buffer.from(lent));
      return this.fileSystem.readFile(second.path, (lent) => lent.equals(bytes));
    } catch {
      // It has gone since it was read, and the unit will run again.
      return false;
    }
  }
}
