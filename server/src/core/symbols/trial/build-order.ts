import type { Header, Line, Part, Reading } from '../reading/reading';
import type { Edits } from './changes';
import { eachLine } from './route';

/** The order in which the build itself reads a reading's parts, after some edits. */
export class BuildOrder {
  /** The headers that are read, each with the line that brings it in. */
  readonly lines = new Map<Header, Line | undefined>();
  /** By part: from 1, or 0 if it is not read. */
  private readonly times: Int32Array;
  private time = 0;

  /** With `takesAll`, as if every branch were taken: for a source whose build we do not know. */
  constructor(
    private readonly reading: Reading,
    private readonly edits: Edits,
    private readonly takesAll = false,
  ) {
    this.times = new Int32Array(reading.parts.length);
    for (const line of reading.before) this.enter(line.targets[0]!, line);
    this.enter(reading.root, undefined);
  }

  reads({ number }: Part): boolean {
    return this.times[number]! > 0;
  }

  /** False unless both are read. */
  isBefore(first: Part, second: Part): boolean {
    return this.reads(first) && this.times[first.number]! < this.times[second.number]!;
  }

  private enter(header: Header, from: Line | undefined): void {
    if (this.lines.has(header) || !(header.isTaken || this.takesAll)) return;
    this.lines.set(header, from);
    let next = 0;
    const passTo = (index: number): void => {
      while (next <= index) this.times[header.parts[next++]!.number] = ++this.time;
    };
    eachLine(this.reading, this.edits, header, (line, stop) => {
      passTo(stop);
      if (line.targets[0] && (line.isTaken || this.takesAll)) this.enter(line.targets[0], line);
    });
    passTo(header.parts.length - 1);
  }
}
