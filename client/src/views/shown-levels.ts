import { isDeepStrictEqual } from 'node:util';
import type { Rows, TreeQuery } from '../../../server/src/protocol';

interface Level {
  readonly query: TreeQuery;
  readonly answer: Promise<Rows>;
}

/**
 * The levels that a tree view has been given. VS Code drops a click on a tree that is being redrawn, so a tree is
 * redrawn only if one of these has changed, and only when the new rows are at hand.
 */
export class ShownLevels {
  private shown = new Map<string, Level>();
  /** For the redraw that is under way. */
  private ready = new Map<string, Level>();
  private renewal: Promise<void> | undefined;
  private isOutdated = false;

  constructor(
    private readonly ask: (query: TreeQuery) => Promise<Rows>,
    private readonly redraw: () => void,
  ) {}

  get(query: TreeQuery): Promise<Rows> {
    const key = JSON.stringify(query);
    const level = this.ready.get(key) ?? { query, answer: this.ask(query) };
    this.shown.set(key, level);
    return level.answer;
  }

  /** Redraws at once, and asks for each level when the view wants it. */
  forget(): void {
    this.redrawWith(new Map());
  }

  /** After a change of the map. Changes that come meanwhile share one further round. */
  renew(): Promise<void> {
    this.ready.clear();
    this.isOutdated = true;
    return (this.renewal ??= this.catchUp().finally(() => (this.renewal = undefined)));
  }

  private async catchUp(): Promise<void> {
    while (this.isOutdated) {
      this.isOutdated = false;
      const { shown } = this;
      const fresh = new Map([...shown].map(([key, { query }]) => [key, { query, answer: this.ask(query) }]));
      const [before, after] = await Promise.all([answersOf(shown), answersOf(fresh)]);
      const isCurrent = !this.isOutdated && shown === this.shown;
      if (isCurrent && !isDeepStrictEqual(before, after)) this.redrawWith(fresh);
    }
  }

  private redrawWith(ready: Map<string, Level>): void {
    this.shown = new Map();
    this.ready = ready;
    this.redraw();
  }
}

function answersOf(levels: ReadonlyMap<string, Level>): Promise<Rows[]> {
  return Promise.all([...levels.values()].map(({ answer }) => answer));
}
