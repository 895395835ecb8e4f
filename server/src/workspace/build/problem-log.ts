import type { Notify } from '../notices';

const MOST_LOGGED = 20;
const MOST_ALIKE = 2;

/** Tells the problems of one configuration's units, each once. Thousands of units may have one cause. */
export class ProblemLog {
  private readonly told = new Set<string>();

  constructor(private readonly notify: Notify) {}

  /** `problem` ends in a colon and its cause. */
  add(problem: string): void {
    const { told } = this;
    if (told.has(problem) || told.size > MOST_LOGGED) return;
    const cause = problem.slice(problem.lastIndexOf(': '));
    const alike = [...told].filter((other) => other.endsWith(cause)).length;
    if (alike > MOST_ALIKE) return;
    told.add(problem);
    const note = (message: string): void => this.notify({ level: 'note', message });
    if (told.size > MOST_LOGGED) note(`More sources have problems than the ${MOST_LOGGED} shown.`);
    else note(alike === MOST_ALIKE ? `More sources have that problem${cause}` : problem);
  }
}
