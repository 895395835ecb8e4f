import { grown, type NumberList, numberList } from './collections';

/** A set of small numbers, in the order in which they came. Adding to it allocates nothing. */
export class Marks {
  private static spare: Marks | undefined;

  count = 0;
  private order: Int32Array = new Int32Array(1024);
  /** By number: the last round that had it. */
  private rounds: Int32Array = new Int32Array(1024);
  private round = 1;
  private limit = 0;

  /** Lends an empty one for the numbers below the limit, to work that cannot pause. */
  static lend<Result>(limit: number, use: (marks: Marks) => Result): Result {
    const marks = Marks.spare ?? new Marks();
    Marks.spare = undefined;
    marks.expect(limit - 1);
    marks.clear();
    const result = use(marks);
    Marks.spare = marks;
    return result;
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
