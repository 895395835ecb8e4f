/** Runs `work` soon after each `wake`, never twice at once. */
export class BackgroundJob {
  private wanted = false;
  private running = false;

  constructor(
    private readonly work: () => Promise<void>,
    private readonly onRest: () => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  get isBusy(): boolean {
    return this.running;
  }

  wake(): void {
    this.wanted = true;
    if (!this.running) void this.run();
  }

  private async run(): Promise<void> {
    this.running = true;
    // Changes that are announced together are handled together.
    await Promise.resolve();
    while (this.wanted) {
      this.wanted = false;
      await this.work().catch(this.onError);
    }
    this.running = false;
    this.onRest();
  }
}
