import { join, js, noCode, SourceBuilder } from '../../../../core/src/internal.js';
import { type Check, type PipeClassRules, isTrue, type PropertyRules } from './class-rules.js';

type Fields = Record<string, unknown>;

/** What generated code leaves to `BuiltInRules`. */
export interface WalkSteps {
  /** Undefined where no option concerns unknown keys. */
  readonly admitsKeys: ((object: Fields) => boolean) | undefined;
  passes(object: Fields, property: PropertyRules): boolean;
  passesNested(value: unknown): boolean;
}

/**
 * Generates code for the usual case: a value that is present and has plain decorators. Each validator then has its own
 * call site, which V8 can inline.
 */
export function generateWalk(
  { name, properties, keys }: PipeClassRules,
  steps: WalkSteps,
): (object: Fields) => boolean {
  const source = new SourceBuilder();
  const { constant } = source;
  const known = [...keys].map((key) => js`case ${constant(key)}: continue;`);
  const whitelist =
    steps.admitsKeys &&
    js`for (const key in object) {
      switch (key) { ${join(known)} }
      if (${constant(steps.admitsKeys)}(object)) break;
      return false;
    }`;
  const blocks = properties.map((property) => {
    const checks = [...property.presence, ...property.checks];
    const general = js`if (!${constant(steps.passes)}(object, ${constant(property)})) return false;`;
    const isPlain = checks.every(
      ({ validator, decoration }) => validator && !decoration.each && !decoration.validateIf,
    );
    if (!isPlain || property.isConditional) return general;
    const key = constant(property.key);
    const calls = checks.map(({ validator, decoration }) => {
      const args = js`{ targetName: ${constant(name)}, property: ${key}, object, value, constraints: ${constant(decoration.constraints)} }`;
      const pattern = patternOf({ validator, decoration });
      const mismatch = pattern ? js`!(typeof value === 'string' && ${constant(pattern)}.test(value)) && ` : noCode;
      return js`if (${mismatch}!${constant(isTrue)}(${constant(validator)}.validate(value, ${args}))) return false;`;
    });
    const nested = property.isNested ? js`if (!${constant(steps.passesNested)}(value)) return false;` : noCode;
    return js`value = object[${key}];
      if (value === undefined || value === null) { ${general} } else { ${join(calls)} ${nested} }`;
  });
  return source.build(js`return function walk(object) {
    let value;
    ${whitelist ?? noCode}
    ${join(blocks)}
    return true;
  };`);
}

/**
 * The RegExp of a `@Matches`. Testing it directly is several times faster than calling the validator. The default
 * message tells class-validator's `matches` from a user's validator of that name.
 */
function patternOf({ validator, decoration }: Check): RegExp | undefined {
  const [pattern] = decoration.constraints ?? [];
  if (decoration.name !== 'matches' || !(pattern instanceof RegExp) || pattern.global || pattern.sticky)
    return undefined;
  try {
    return validator?.defaultMessage?.() === '$property must match $constraint1 regular expression'
      ? pattern
      : undefined;
  } catch {
    return undefined;
  }
}
