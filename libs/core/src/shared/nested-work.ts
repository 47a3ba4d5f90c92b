const mostLevels = 40;

/** Runs recursive work without overflowing the stack. Generated types can be nested thousands deep. */
export class NestedWork {
  private level = 0;
  private readonly postponed: (() => void)[] = [];

  /** Runs `work` at once, or if it lies too deep, before the outermost call returns. False if it was postponed. */
  run(work: () => void): boolean {
    if (this.level >= mostLevels) {
      this.postponed.push(work);
      return false;
    }
    this.level++;
    try {
      work();
      while (this.level === 1 && this.postponed.length > 0) this.postponed.shift()?.();
    } finally {
      this.level--;
    }
    return true;
  }
}
