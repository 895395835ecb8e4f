import { getOrCreate } from '../collections';
import { type FileSystem, TooLarge } from '../files/file-system';
import type { File } from '../files/nodes';
import type { Revisions } from '../revisions';
import { sourceBytes } from '../scan/encoding';
import { messageOf } from '../text';

/** Makes something small of a file's text. The bytes are lent to it only. */
export type Digester<Digest> = (source: Buffer) => Digest;

/** Reads files for the questions that need more than their includes, and keeps what it learns until they change. */
export class Texts {
  private readonly digests = new Map<Digester<unknown>, Map<File, unknown>>();
  private readonly failures = new Map<File, string>();

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly revisions: Revisions,
    private readonly charsetOf: (file: File) => string | undefined,
  ) {}

  /** Undefined for a file that is not text, or cannot be read. */
  read<Digest>(file: File, digester: Digester<Digest>, maxBytes?: number): Digest | undefined {
    let isRead = false;
    const digest = (bytes: Buffer): Digest | undefined => {
      isRead = true;
      const source = sourceBytes(bytes, this.charsetOf(file));
      return source && digester(source);
    };
    this.failures.delete(file);
    try {
      return this.fileSystem.readFile(file.path, digest, maxBytes);
    } catch (error) {
      if (isRead) throw error;
      if (!(error instanceof TooLarge) || error.isText) this.failures.set(file, messageOf(error));
      return undefined;
    }
  }

  /** The same, but each file is read once for each digester. */
  digest<Digest>(file: File, digester: Digester<Digest>, maxBytes?: number): Digest | undefined {
    const known = getOrCreate(this.digests, digester, () => new Map<File, unknown>());
    return (getOrCreate(known, file, () => this.read(file, digester, maxBytes) ?? null) ?? undefined) as
      Digest | undefined;
  }

  /** Why the last read of the file failed, unless it is known to be no text. */
  failureOf(file: File): string | undefined {
    return this.failures.get(file);
  }

  forget(file: File): void {
    for (const known of this.digests.values()) if (known.delete(file)) this.revisions.advance('texts');
  }

  filesCameOrWent(): void {
    if (this.digests.size > 0) this.revisions.advance('texts');
  }
}
