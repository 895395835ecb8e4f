export interface Notice {
  /** A `warning` is something for the user to mend. A `note` only goes to the log. */
  readonly level: 'warning' | 'note';
  readonly message: string;
}

export type Notify = (notice: Notice) => void;

export function skippedNotice(path: string, cause: string): Notice {
  return { level: 'note', message: `Skipped ${path}: ${cause}.` };
}

/** The faults of one kind that hold now. Each is told once while it lasts, and again if it comes back. */
export class StandingNotices {
  private told = new Set<string>();

  constructor(
    private readonly level: Notice['level'],
    private readonly notify: Notify,
  ) {}

  update(messages: Iterable<string>): void {
    const standing = new Set(messages);
    for (const message of standing) if (!this.told.has(message)) this.notify({ level: this.level, message });
    this.told = standing;
  }
}
