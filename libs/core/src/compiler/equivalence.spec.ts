import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import * as v from 'nestjs-method-validation/core';

// Declarations are drawn as recipes, so that a counterexample prints and shrinks.

const calls: string[] = [];
const noted = (name: string, context: v.ConstraintContext, result: boolean) => {
  calls.push(`${name} ${context.path}`);
  return result;
};
const NotTwo = v.defineConstraint({
  name: 'NotTwo',
  isValid: (value, context) => noted('NotTwo', context, value !== 2),
});
const Slow = v.defineConstraint({
  name: 'Slow',
  isValid: async (value, context) => noted('Slow', context, value !== 'a'),
});
const Adds = v.defineConstraint({
  name: 'Adds',
  validatesNull: true,
  isValid(value, context) {
    if (!value) context.addViolation({ path: 'x[0]', template: '{validatedValue}!' });
    return true;
  },
});
class Lookup {
  async isValid(value, context) {
    return noted('Lookup', context, value !== 1);
  }
}
class Bulk {
  areValid(values, { items }) {
    return values.map((value, index) => noted('Bulk', items[index], value !== 'ab'));
  }
}
const Composed = v.defineConstraint({ name: 'Composed', composedOf: [v.NotNull(), v.Min(1)] });
const Single = v.defineConstraint({
  name: 'Single',
  composedOf: [v.IsString(), v.Size({ min: 2 })],
  reportAsSingleViolation: true,
});

const leaves = {
  notNull: v.NotNull,
  null: v.Null,
  notBlank: v.NotBlank,
  notEmpty: v.NotEmpty,
  isTrue: v.AssertTrue,
  positive: v.Positive,
  email: v.Email,
  past: v.Past,
  isString: v.IsString,
  isInteger: v.IsInteger,
  isArray: (options) => v.IsArray({ ...options, optional: true }),
  min: (options) => v.Min(1, options),
  range: (options) => v.Range({ ...options, min: -1, max: 1 }),
  size: (options) => v.Size({ ...options, max: 1 }),
  pattern: (options) => v.Pattern(/^a[a-c]?$/, options),
  oneOf: (options) => v.OneOf(['a', 1, '"; throw 1; //'], options),
  allow: () => v.Allow(),
  sensitive: () => v.Sensitive(),
  notTwo: NotTwo,
  slow: Slow,
  adds: Adds,
  composed: Composed,
  single: Single,
  lookup: (options) => v.ValidateWith(Lookup, options),
  bulk: (options) => v.ValidateWith(Bulk, options),
};

const keys = ['a', 'b', 'c', 'toString', 'we"ird\n${key}'];
const key = fc.constantFrom(...keys);
const options = fc.oneof(
  { weight: 5, arbitrary: fc.constant({}) },
  fc.constantFrom(
    { groups: ['A'] },
    { groups: ['B'] },
    { groups: ['A', v.Default] },
    { when: (owner) => owner.a !== 1 && owner[0] !== 1 },
  ),
);
const leaf = fc.record({ leaf: fc.constantFrom(...Object.keys(leaves)), options });
const valid = fc.record({
  valid: fc.nat(3),
  partial: fc.constantFrom(false, false, true, 'deep'),
  convert: fc.constantFrom(undefined, undefined, 'A', v.groupSequence('B', 'A')),
});
const { recipe } = fc.letrec((tie) => ({
  recipe: fc.oneof(
    { maxDepth: 2 },
    { weight: 8, arbitrary: leaf },
    {
      weight: 2,
      arbitrary: fc.record({ each: fc.array(fc.oneof(tie('recipe'), valid), { minLength: 1, maxLength: 2 }) }),
    },
    fc.record({ keys: leaf }),
    fc.record({ anyOf: fc.array(tie('recipe'), { minLength: 1, maxLength: 2 }) }),
    fc.record({ not: leaf }),
    fc.record({ rules: fc.constantFrom('a', 'b.a', 'c[].b', '[]'), rule: leaf }),
  ),
}));
const element = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({
      emitted: fc.constantFrom(Object, Object, String, Number, Array),
      recipes: fc.array(recipe, { maxLength: 3 }),
    }),
  },
  fc.record({
    emitted: fc.constantFrom(Object, Array),
    recipes: fc.tuple(valid, leaf).chain((both) => fc.shuffledSubarray(both, { minLength: 1 })),
  }),
);
const classRecipe = fc.record({
  properties: fc.uniqueArray(fc.tuple(key, element), { minLength: 1, maxLength: 4, selector: ([name]) => name }),
  extendsPrevious: fc.boolean(),
  sequence: fc.constantFrom(undefined, undefined, [v.Default, 'A'], ['B', v.Default]),
  classLevel: fc.subarray(['ordered', 'assert', 'lookup', 'getter']),
});

function constraintsOf(recipe, classes): v.Constraint[] {
  const all = (recipes) => recipes.flatMap((each) => constraintsOf(each, classes));
  if ('leaf' in recipe) return [leaves[recipe.leaf](recipe.options)];
  if ('each' in recipe) return [v.Each(...all(recipe.each))];
  if ('keys' in recipe) return [v.Keys(...all([recipe.keys]))];
  if ('anyOf' in recipe) return [v.AnyOf(recipe.anyOf.map((each) => all([each])))];
  if ('not' in recipe) return [v.Not(all([recipe.not])[0])];
  if ('rules' in recipe) return [v.Rules({ [recipe.rules]: all([recipe.rule]) })];
  const cascade = v.Valid(() => classes[recipe.valid % classes.length], { partial: recipe.partial });
  return recipe.convert ? [cascade, v.ConvertGroup(v.Default, recipe.convert)] : [cascade];
}

function declare(recipes) {
  const classes: (new () => object)[] = [];
  for (const { properties, extendsPrevious, sequence, classLevel } of recipes) {
    const type = extendsPrevious && classes.length > 0 ? class extends classes.at(-1)! {} : class {};
    classes.push(type);
    if (classLevel.includes('getter')) {
      Object.defineProperty(type.prototype, 'computed', {
        get() {
          return this.b;
        },
      });
      v.NotNull()(type.prototype, 'computed');
    }
    for (const [name, { emitted, recipes: listed }] of properties) {
      Reflect.defineMetadata('design:type', emitted, type.prototype, name);
      if (listed.length === 0) v.Allow()(type.prototype, name);
      for (const constraint of listed.flatMap((each) => constraintsOf(each, classes))) constraint(type.prototype, name);
    }
    if (sequence) v.DefaultGroupSequence(sequence)(type);
    if (classLevel.includes('ordered')) v.Ordered(['a', 'b'])(type);
    if (classLevel.includes('assert')) v.Assert((object: { c: unknown }) => object.c !== 0)(type);
    if (classLevel.includes('lookup')) v.ValidateWith(Lookup)(type);
  }
  return classes;
}

const scalar = fc.constantFrom(
  undefined,
  null,
  0,
  -0,
  1,
  2,
  -1.5,
  NaN,
  1n,
  true,
  '',
  ' ',
  'a',
  'ab',
  'a@b.co',
  new Date(0),
);
const { input } = fc.letrec((tie) => ({
  input: fc.oneof(
    { maxDepth: 3 },
    scalar,
    scalar,
    fc.record({
      list: fc.array(tie('input'), { maxLength: 3 }),
      as: fc.constantFrom('array', 'array', 'array', 'long', 'set', 'map', 'iterable'),
    }),
    tie('object'),
  ),
  object: fc.record({
    entries: fc.array(fc.tuple(key, tie('input')), { maxLength: 5 }),
    as: fc.constantFrom('plain', 'plain', 'bare', 'root', 0, 1, 2),
  }),
}));

function valueOf(drawn, classes, root: object[] = []) {
  if (drawn?.list) {
    const list = drawn.list.map((each) => valueOf(each, classes, root));
    // Long enough to pause under a concurrency of 1.
    if (drawn.as === 'long') return Array(5).fill(list).flat();
    if (drawn.as === 'iterable') return { [Symbol.iterator]: () => list.values() };
    return drawn.as === 'array'
      ? list
      : drawn.as === 'set'
        ? new Set(list)
        : new Map(list.map((each, index) => [keys[index], each]));
  }
  if (!drawn?.entries) return drawn;
  if (drawn.as === 'root' && root.length > 0) return root[0];
  const object =
    typeof drawn.as === 'number'
      ? new classes[drawn.as % classes.length]()
      : drawn.as === 'bare'
        ? Object.create(null)
        : {};
  root.push(object);
  for (const [name, each] of drawn.entries) object[name] = valueOf(each, classes, root);
  return object;
}

const settings = fc.record({
  groups: fc.constantFrom(
    undefined,
    undefined,
    ['A'],
    [v.Default, 'B'],
    [v.groupSequence(v.Default, 'A')],
    ['B', v.groupSequence('A', 'B')],
  ),
  failFast: fc.constantFrom(false, false, false, true),
  unknownProperties: fc.constantFrom('keep', 'keep', 'reject'),
  limits: fc.constantFrom({}, {}, { maxDepth: 1 }, { maxViolations: 3 }, { concurrency: 1 }),
});

async function outcome(check: () => Promise<v.Violation[]>) {
  calls.length = 0;
  try {
    const violations = await check();
    return { violations: violations.map((each) => ({ ...each, value: each.invalidValue })), calls: [...calls] };
  } catch (error) {
    if (error instanceof v.ConstraintDeclarationError) return { refused: error.message };
    throw error;
  }
}

describe('generated code and the interpreter', () => {
  it('give the same violations, and ask the same validators, for random declarations and inputs', async () => {
    const seen = { valid: 0, invalid: 0, refused: 0 };
    const inputs = fc.array(
      fc.record({ entries: fc.array(fc.tuple(key, input), { maxLength: 6 }), as: fc.constantFrom('plain', 0, 2) }),
      { minLength: 6, maxLength: 6 },
    );
    const parameters = fc.array(element, { minLength: 1, maxLength: 2 });
    await fc.assert(
      fc.asyncProperty(
        fc.array(classRecipe, { minLength: 1, maxLength: 3 }),
        parameters,
        inputs,
        settings,
        async (recipes, elements, drawn, { groups, ...rest }) => {
          const classes = declare(recipes);
          class Service {
            method(first, second) {
              return [first, second];
            }
          }
          Reflect.defineMetadata(
            'design:paramtypes',
            elements.map(({ emitted }) => emitted),
            Service.prototype,
            'method',
          );
          const declared = elements.map(({ recipes: listed }) =>
            listed.flatMap((each) => constraintsOf(each, classes)),
          );
          declared.forEach((constraints, index) =>
            constraints.forEach((each) => each(Service.prototype, 'method', index)),
          );
          const descriptor = Object.getOwnPropertyDescriptor(Service.prototype, 'method')!;
          v.Ordered(['first', 'second'])(Service.prototype, 'method', descriptor);
          v.Returns(...declared[0])(Service.prototype, 'method', descriptor);

          const [compiled, interpreted] = [true, false].map((compile) =>
            v.createValidator({ ...(rest as v.ValidatorOptions), compile }),
          );
          for (const each of drawn) {
            const value = valueOf(each, classes);
            for (const check of [
              (validator: v.Validator) => validator.validate(value, { type: classes.at(-1), groups }),
              (validator: v.Validator) =>
                validator.validateParameters(new Service(), 'method', [value.a, value.b], { groups }),
              (validator: v.Validator) => validator.validateReturnValue(new Service(), 'method', value, { groups }),
            ]) {
              const expected = await outcome(() => check(interpreted));
              expect(await outcome(() => check(compiled))).toEqual(expected);
              seen[expected.violations ? (expected.violations.length > 0 ? 'invalid' : 'valid') : 'refused']++;
            }
          }
        },
      ),
      { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) },
    );
    expect(seen.valid).toBeGreaterThan(seen.refused);
    expect(seen.invalid).toBeGreaterThan(seen.valid / 2);
  }, 600_000);
});
