import { CommanderError } from 'commander';
import { messageOf } from '../core/text';
import { tell } from './output';
import { createProgram } from './program';

const BAD_USAGE = 2;

/** Exits at once, since ending the threads and freeing the map one piece at a time would only cost time. */
function exit(code: number): void {
  process.stderr.write('', () => process.stdout.write('', () => process.exit(code)));
}

// Writes report their own errors; without a listener, a closed pipe would crash the process.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

createProgram(exit)
  .parseAsync()
  .catch((error: unknown) => {
    if (!(error instanceof CommanderError)) tell(`error: ${messageOf(error)}`);
    exit(error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_USAGE);
  });
