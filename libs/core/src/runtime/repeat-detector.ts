/** A power of two. */
const stride = 32;

/**
 * Notices that a walk keeps meeting the same objects, at almost no cost to one that does not. It remembers one object in
 * 32, so a walk over n distinct objects is noticed within 32 n steps of `after`.
 */
export class RepeatDetector {
  private steps = 0;
  private samples: Set<unknown> | undefined = undefined;

  constructor(private readonly after: number) {}

  /** Counts a step, and says whether it proves a repeat. */
  meets(object: unknown): boolean {
    return (++this.steps & (stride - 1)) === 0 && this.steps >= this.after && this.isSampled(object);
  }

  private isSampled(object: unknown): boolean {
    const samples = (this.samples ??= new Set());
    return samples.size === samples.add(object).size;
  }
}
