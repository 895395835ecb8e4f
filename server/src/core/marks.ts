import { grown, type NumberList, numberList } from './collections';

/** A set of small numbers, in the order in which they came. Adding to it allocates nothing. */
export class Marks {
  private static readonly lent = new Marks();

  count = 0;
  private order: Int32Array = new Int32Array(1024);
  /** By number: the last round that had it. */
  private rounds: Int32Array = new Int32Array(1024);
  private round = 1;
  private limit = 0;

  /** An empty one for the numbers below the limit. It is void after the next call. */
  static borrow(limit: number): Marks {
    Marks.lent.expect(limit - 1);
    Marks.lent.clear();
    return Marks.lent;
  }

  /** Makes room for the numbers up to this one. No other may be added. */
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

  addStretch(numbers: Int32Array, start: number, length: number): void {
    for (let index = start; index < start + length; index++) this.add(numbers[index]!);
  }

  at(index: number): number {
    return this.order[index]!;
  }

  toList(): NumberList {
    return numberList(this.order.subarray(0, this.count), this.limit);
  }
}
