import type { Method } from '../reflection/method-site.js';

type Args = readonly unknown[];

/**
 * The checked calls of one method that are on their way through other code, such as a wrapper on the instance. When the
 * same arguments reach our wrapper on the prototype, it lets them through. Any others it checks as a new call.
 */
export class Handover {
  /** Read on every call, and quicker than the size of the set. */
  count = 0;
  private readonly open = new Set<Args>();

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
