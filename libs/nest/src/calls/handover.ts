import type { Method } from '../reflection/method-site.js';

type Args = readonly unknown[];

/**
 * Keeps a call from being checked twice. It holds the calls of one method that have been checked and are now passing
 * through other code, such as a wrapper on the instance. When the same arguments reach our wrapper on the prototype,
 * the wrapper lets them through. It checks any other arguments as a new call.
 */
export class Handover {
  /** The size of `open`. Every call reads it, and a field is quicker than the size of a set. */
  count = 0;
  private readonly open = new Set<Args>();

  /** Calls a function that is not ours with checked arguments, and remembers them until that call ends. */
  through(foreign: Method, target: unknown, args: Args): unknown {
    const entry = [...args];
    const close = (): void => this.close(entry);
    this.count = this.open.add(entry).size;
    let isPending = false;
    try {
      const result: unknown = Reflect.apply(foreign, target, args);
      isPending = result instanceof Promise && this.open.has(entry);
      return isPending ? (result as Promise<unknown>).finally(close) : result;
    } finally {
      if (!isPending) close();
    }
  }

  /** Whether these arguments have been checked already. It forgets them, so each checked call passes only once. */
  claim(args: Args): boolean {
    for (const entry of this.open) {
      const longer = entry.length > args.length ? entry : args;
      if (!longer.every((_, index) => Object.is(entry[index], args[index]))) continue;
      this.close(entry);
      return true;
    }
    return false;
  }

  private close(entry: Args): void {
    this.open.delete(entry);
    this.count = this.open.size;
  }
}
