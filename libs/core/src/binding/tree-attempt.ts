import { bindInterpreted } from './interpreter.js';
import type { ObjectBinding } from './plan.js';

const levelsOnStack = 64;
const notATree = Symbol('notATree');

/** Generated code binds a recursive class on the stack, for as long as the input proves to be a tree of modest depth. */
export class TreeAttempt {
  private readonly seen = new Set<object>();
  private readonly floor: number;

  private constructor(levels: number) {
    this.floor = levels - levelsOnStack;
  }

  /**
   * Tries the generated code. Input that is not such a tree is bound again by the interpreter, which keeps cycles and
   * needs no stack.
   */
  static start(
    plan: ObjectBinding,
    generated: (input: unknown, levels: number, attempt: TreeAttempt) => unknown,
    input: unknown,
    levels: number,
  ): unknown {
    // Infinity cannot be counted down.
    const counted = levels === Infinity ? 2 ** 30 - 1 : levels;
    try {
      return generated(input, counted, new TreeAttempt(counted));
    } catch (error) {
      if (error !== notATree) throw error;
      return bindInterpreted(plan, input, levels);
    }
  }

  enter(input: object, levels: number): void {
    if (levels < this.floor || this.seen.size === this.seen.add(input).size) throw notATree;
  }
}
