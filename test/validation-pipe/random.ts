/** A seeded source of choices: a linear congruential generator, read from its high bits. */
export class Random {
  constructor(private state: number) {
    for (let round = 0; round < 5; round++) this.state = Math.floor(this.next() * 2 ** 31) ^ (state * 7919);
  }

  next(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return this.state / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.next() * choices.length)];
  }

  several<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: least + Math.floor(this.next() * (most - least + 1)) }, (_, index) => make(index));
  }

  /** Each entry with the given probability. */
  some<T extends object>(entries: T, probability: number): Partial<T> {
    return Object.fromEntries(Object.entries(entries).filter(() => this.chance(probability))) as Partial<T>;
  }
}
