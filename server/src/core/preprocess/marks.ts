import { grown, type NumberList, numberList } from '../collections';

/** A set of small numbers, in the order in which they came. One serves run after run, and allocates nothing. */
export class Marks {
  private order: Int32Array = new Int32Array(1024);
  private count = 0;
  /** By number: the last round that had it. */
  private rounds: Int32Array = new Int32Array(1024);
  private round = 1;
  private limit = 0;

  /** Every number must be announced before it is added. */
  expect(number: number): void {
    this.limit = Math.max(this.limit, number + 1);
    if (this.limit <= this.rounds.length) return;
    this.rounds = grown(this.rounds, this.limit);
    this.order = grown(this.order, this.limit);
  }

  clear(): void {
    this.round++;
    this.count = 0;
  }

  /** Returns whether it is new. */
  add(number: number): boolean {
    if (this.rounds[number] === this.round) return false;
    this.rounds[number] = this.round;
    this.order[this.count++] = number;
    return true;
  }

  toList(): NumberList {
    return numberList(this.order.subarray(0, this.count), this.limit);
  }
}
