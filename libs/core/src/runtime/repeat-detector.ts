/** One object in this many is remembered. It must be a power of two, for the bit mask in `meets`. */
const stride = 32;

/**
 * Detects that a walk keeps reaching the same objects, at almost no cost to a walk that does not. It starts after
 * `after` steps and remembers one object in 32, so repeats among n objects are detected within 32 n further steps.
 */
export class RepeatDetector {
  private steps = 0;
  private samples: Set<unknown> | undefined = undefined;

  constructor(private readonly after: number) {}

  /** Counts a step. Returns true if the object is sampled now and was sampled before. */
  meets(object: unknown): boolean {
    return (++this.steps & (stride - 1)) === 0 && this.steps >= this.after && this.isSampled(object);
  }

  private isSampled(object: unknown): boolean {
    const samples = (this.samples ??= new Set());
    return samples.size === samples.add(object).size;
  }
}
