/** What can change. Whatever is remembered names the topics that it rests on, and is stale once one advances. */
export type Topic =
  /** Which files exist, and where headers are searched for. */
  | 'files'
  /** The includes, their targets and states, and the units. */
  | 'links'
  /** The text of a file that a question has read. */
  | 'texts'
  /** The lines on which includes stand. */
  | 'lines'
  /** Only what an editor shows: the open documents, the settings. */
  | 'display';

/** The one record of what is stale. A change advances its topic, and need not know who remembers what. */
export class Revisions {
  private readonly counts: Record<Topic, number> = { files: 0, links: 0, texts: 0, lines: 0, display: 0 };

  advance(topic: Topic): void {
    this.counts[topic]++;
  }

  /** Goes up whenever one of the topics advances. */
  of(...topics: Topic[]): number {
    return topics.reduce((sum, topic) => sum + this.counts[topic], 0);
  }

  /** A value that is made when first wanted, and again after its topic has advanced. */
  cached<Value>(topic: Topic, create: () => Value): () => Value {
    const { counts } = this;
    let madeAt = -1;
    let value: Value;
    return () => {
      if (madeAt === counts[topic]) return value;
      value = create();
      madeAt = counts[topic];
      return value;
    };
  }
}
