/** Edges, and their form on the way to another thread: copying an object there costs more than finding its edge did. */
import { getOrCreate } from '../collections';
import type { Method } from '../resolve/link';

/** `doubtful` ran on a guess. `skipped` did not run on that guess, but might have. */
export type Execution = 'certain' | 'doubtful' | 'skipped';

export const NO_FILE = -1;

/** One outcome of one directive, shared by all the units that have it. */
export interface Edge {
  readonly from: number;
  readonly siteKey: string;
  readonly execution: Execution;
  /** The header name as it was looked up: for a computed include, what it expanded to. */
  readonly spelling: string;
  readonly to: number;
  readonly searchFolder: string;
  readonly method: Method;
  /** Not found, although every folder that the compiler searches is known. */
  readonly certainlyMissing: boolean;
  /** The target is data for `#embed`, not text to preprocess. */
  readonly embeds: boolean;
}

export interface PackedEdges {
  /** A row for each edge, with numbers for its texts. */
  readonly cells: Int32Array;
  /** The texts that no earlier pack had. */
  readonly texts: readonly string[];
}

const enum Cell {
  From,
  SiteKey,
  Execution,
  Spelling,
  To,
  Root,
  Method,
  CertainlyMissing,
  Embeds,
  Count,
}

export class EdgePacker {
  private readonly numbers = new Map<string, number>();

  pack(edges: readonly Edge[]): PackedEdges {
    const cells = new Int32Array(edges.length * Cell.Count);
    const texts: string[] = [];
    const numberOf = (text: string): number =>
      getOrCreate(this.numbers, text, () => (texts.push(text), this.numbers.size));
    edges.forEach((edge, index) => {
      const row = index * Cell.Count;
      cells[row + Cell.From] = edge.from;
      cells[row + Cell.SiteKey] = numberOf(edge.siteKey);
      cells[row + Cell.Execution] = numberOf(edge.execution);
      cells[row + Cell.Spelling] = numberOf(edge.spelling);
      cells[row + Cell.To] = edge.to;
      cells[row + Cell.Root] = numberOf(edge.searchFolder);
      cells[row + Cell.Method] = numberOf(edge.method);
      cells[row + Cell.CertainlyMissing] = Number(edge.certainlyMissing);
      cells[row + Cell.Embeds] = Number(edge.embeds);
    });
    return { cells, texts };
  }
}

/** It must be given every pack of one packer, in order. */
export class EdgeUnpacker {
  private readonly texts: string[] = [];

  *unpack({ cells, texts }: PackedEdges): Iterable<Edge> {
    for (const text of texts) this.texts.push(text);
    const textAt = (cell: number): string => this.texts[cells[cell]!]!;
    for (let row = 0; row < cells.length; row += Cell.Count) {
      yield {
        from: cells[row + Cell.From]!,
        siteKey: textAt(row + Cell.SiteKey),
        execution: textAt(row + Cell.Execution) as Execution,
        spelling: textAt(row + Cell.Spelling),
        to: cells[row + Cell.To]!,
        searchFolder: textAt(row + Cell.Root),
        method: textAt(row + Cell.Method) as Method,
        certainlyMissing: cells[row + Cell.CertainlyMissing] === 1,
        embeds: cells[row + Cell.Embeds] === 1,
      };
    }
  }
}
