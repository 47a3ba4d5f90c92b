import { type Class, join, js, SourceBuilder } from '../../../../core/src/internal.js';

type Fields = Record<string, unknown>;

/** Makes an instance from the input. */
export type Filler = (input: Fields) => object;

/** The primitives that reach a property as they are: all of them, or those of one type. */
export type Unchanged = 'any' | 'string' | 'number' | 'boolean';

/**
 * Generates a separate assignment for each key in `unchanged`, which is many times faster than one assignment in a
 * loop. `copy` handles all other keys and values.
 */
export function generateFiller(
  type: Class,
  unchanged: ReadonlyMap<string, Unchanged>,
  copy: (key: string, input: Fields, target: Fields) => void,
): Filler {
  const source = new SourceBuilder();
  const { constant } = source;
  const cases = [...unchanged].map(([name, kind]) => {
    const key = constant(name);
    const fits =
      kind === 'any' ? js`typeof value !== 'object' && value !== undefined` : js`typeof value === ${constant(kind)}`;
    return js`case ${key}:
      value = input[${key}];
      if (${fits} && typeof target[${key}] !== 'function') { target[${key}] = value; continue; }
      break;`;
  });
  return source.build(js`return function fill(input) {
    const target = new ${constant(type)}();
    let value;
    for (const key in input) {
      if (!Object.prototype.hasOwnProperty.call(input, key)) continue;
      switch (key) { ${join(cases)} }
      ${constant(copy)}(key, input, target);
    }
    return target;
  };`);
}
