let built = 0;

/** Builds one generated function. Data reaches its source only through `constant`. */
export class SourceBuilder {
  private readonly names = new Map<unknown, string>();
  private variables = 0;

  /** An expression for `data`: an escaped literal where there is one, else the name of a captured value. */
  readonly constant = (data: unknown): string => {
    if (typeof data === 'string' || typeof data === 'boolean' || data === null) return JSON.stringify(data);
    if (data === undefined) return 'undefined';
    if (typeof data === 'number' && !Object.is(data, -0)) return `(${data})`;
    if (!this.names.has(data)) this.names.set(data, `c${this.names.size}`);
    return this.names.get(data) as string;
  };

  /** A name that no other variable has. `prefix` must be the caller's own text. */
  variable(prefix: string): string {
    return `${prefix}_${this.variables++}`;
  }

  /** Evaluates `body`, a function body that returns what was generated. */
  build<T>(body: string): T {
    // Captured as `const`, which lets the engine treat the values as constants.
    const captured = [...this.names.values()].map((name, index) => `const ${name} = data[${index}];`);
    // V8 shares what it learns between functions of equal source, which would spoil it for each of them.
    const create = new Function('data', `'use strict'; // ${++built}\n${captured.join('\n')}\n${body}`) as (
      data: unknown[],
    ) => T;
    return create([...this.names.keys()]);
  }
}
