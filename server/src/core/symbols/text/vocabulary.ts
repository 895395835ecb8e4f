import { getOrCreate } from '../../collections';
import { Interner } from '../../scan/interner';

/** C keeps the tags of structs, unions and enums apart from all other names. A key is a name in one of the two. */
export const keyOf = (name: number, isTag = false): number => 2 * name + Number(isTag);
export const nameOfKey = (key: number): number => key >> 1;
export const isTagKey = (key: number): boolean => key % 2 === 1;

/** Numbers names, so that tables by name can be arrays. */
export class Vocabulary {
  private readonly interner = new Interner();
  private readonly texts: (string | undefined)[] = [];
  private readonly numbers = new Map<string, number>();

  get size(): number {
    return this.interner.count;
  }

  numberAt(source: Buffer, start: number, end: number): number {
    const number = this.interner.numberOf(source, start, end);
    if (number === this.texts.length) this.texts.push(undefined);
    return number;
  }

  numberOf(text: string): number {
    return (
      this.numbers.get(text) ??
      getOrCreate(this.numbers, text, () => {
        const bytes = Buffer.from(text);
        return this.numberAt(bytes, 0, bytes.length);
      })
    );
  }

  textOf(number: number): string {
    if (this.texts[number] === undefined)
      this.numbers.set((this.texts[number] = this.interner.textOf(number)), number);
    return this.texts[number];
  }

  textOfKey(key: number): string {
    return this.textOf(nameOfKey(key));
  }
}
