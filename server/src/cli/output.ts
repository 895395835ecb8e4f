import { countOf, formatNumber, printable } from '../core/text';

/** What a command answers, in both forms. Only the one that is asked for is made. */
export interface Answer {
  json(): unknown;
  /** Lines, text that is ready to print, or the bytes of files. */
  text(): readonly string[] | string | Buffer;
  readonly exitCode?: number;
}

/** JSON that is already written out, in pieces, because it is too large for one string. */
export class JsonPieces {
  constructor(readonly pieces: Iterable<string | Buffer>) {}
}

const PROGRESS_MILLISECONDS = 250;
const CHUNK_BYTES = 1 << 20;
let progressShown = false;
let nextProgress = performance.now() + PROGRESS_MILLISECONDS;

/** One line on standard error. */
export function tell(message: string): void {
  showProgress(undefined);
  process.stderr.write(`include-map: ${printable(message)}\n`);
}

/** Shows progress on a terminal, or with undefined wipes it. */
export function showProgress(describe: (() => string) | undefined): void {
  if (describe ? performance.now() < nextProgress || !process.stderr.isTTY : !progressShown) return;
  process.stderr.write(`\r\x1b[K${describe?.() ?? ''}`);
  progressShown = describe !== undefined;
  nextProgress = performance.now() + PROGRESS_MILLISECONDS;
}

export function showReading(done: number, total: number, noun: string): void {
  showProgress(() => `Read ${formatNumber(done)} of ${countOf(total, noun)}…`);
}

/** A path that the next program in a pipe will not take for an option. */
export function plainPath(path: string): string {
  return path.startsWith('-') ? `./${path}` : path;
}

export async function print(answer: Answer, asJson: boolean): Promise<void> {
  const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let length = 0;
  for (const piece of asJson ? jsonPieces(answer.json()) : textPieces(answer.text())) {
    const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
    for (let start = 0, copied; start < bytes.length; start += copied) {
      length += copied = bytes.copy(chunk, length, start);
      if (length < CHUNK_BYTES) continue;
      if (!(await write(chunk))) return;
      length = 0;
    }
  }
  await write(chunk.subarray(0, length));
}

/** JSON.stringify leaves the control characters above 127, to which some terminals respond. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\x7f-\x9f]/g, printable);
}

function* jsonPieces(value: unknown): Iterable<string | Buffer> {
  yield* value instanceof JsonPieces ? value.pieces : [toJson(value)];
  yield '\n';
}

function* textPieces(text: ReturnType<Answer['text']>): Iterable<string | Buffer> {
  // A program gets a file's bytes as they are, and a terminal nothing that could command it.
  if (Buffer.isBuffer(text))
    yield process.stdout.isTTY ? text.toString().replace(/[^\t\r\n]+/g, printable) : text;
  else if (typeof text === 'string') yield text;
  else for (const line of text) yield `${printable(line)}\n`;
}

/** False when the reader has gone, as `head` does; that is no error. */
function write(bytes: Buffer): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(bytes, (error?: NodeJS.ErrnoException | null) =>
      error && error.code !== 'EPIPE' ? reject(error) : resolve(!error),
    );
  });
}
