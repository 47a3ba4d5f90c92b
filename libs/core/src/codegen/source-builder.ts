import { type Code, join, js, literal, sourceOf } from './code.js';

let built = 0;

/** Builds one generated function. Data reaches its source only through `constant`. */
export class SourceBuilder {
  private readonly names = new Map<unknown, Code>();
  private variables = 0;

  /** An expression for `data`: an escaped literal where there is one, else the name of a captured value. */
  readonly constant = (data: unknown): Code => {
    const written = literal(data);
    if (written) return written;
    if (!this.names.has(data)) this.names.set(data, js`c${this.names.size}`);
    return this.names.get(data) as Code;
  };

  /** A name that no other variable has. */
  variable(prefix: Code): Code {
    return js`${prefix}_${this.variables++}`;
  }

  /** Evaluates `body`, a function body that returns what was generated. */
  build<T>(body: Code): T {
    // Captured as `const`, which lets V8 treat the values as constants.
    const captured = [...this.names.values()].map((name, index) => js`const ${name} = data[${index}];`);
    // The counter makes each source unique. V8 shares type feedback between equal sources, which would slow each down.
    const source = js`'use strict'; // ${++built}\n${join(captured)}\n${body}`;
    const create = new Function('data', sourceOf(source)) as (data: unknown[]) => T;
    return create([...this.names.keys()]);
  }
}
